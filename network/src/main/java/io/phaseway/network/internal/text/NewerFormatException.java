package io.phaseway.network.internal.text;

/**
 * Stored data that a later release wrote. It stops the process: skipping the value, as one skips
 * bad input, would lose it for good. Code that catches {@code RuntimeException} around a stored
 * value must let this one pass.
 */
public final class NewerFormatException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private NewerFormatException(String message) {
    super(message);
  }

  /** Gives {@code found} back, unless it is past the {@code newest} version of {@code what}. */
  public static int check(String what, int found, int newest) {
    if (found > newest) {
      throw new NewerFormatException(
          what
              + " has format version "
              + found
              + ", from a newer Phaseway; this release reads up to version "
              + newest
              + ", so run the newer one");
    }
    return found;
  }
}
