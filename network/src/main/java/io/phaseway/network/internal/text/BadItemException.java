package io.phaseway.network.internal.text;

/** One row or element cannot be used; the rest of its file can. Cheap to throw. */
public final class BadItemException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public BadItemException(String why) {
    super(why, null, false, false);
  }

  public String why() {
    return String.valueOf(getMessage());
  }
}
