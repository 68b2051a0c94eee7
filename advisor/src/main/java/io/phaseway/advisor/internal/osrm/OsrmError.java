package io.phaseway.advisor.internal.osrm;

/** A refusal in OSRM's form: a code and a message, with status 400. */
final class OsrmError extends RuntimeException {
  private static final long serialVersionUID = 1L;

  final String code;

  OsrmError(String code, String message) {
    super(message, null, false, false);
    this.code = code;
  }

  static OsrmError invalidOptions(String message) {
    return new OsrmError("InvalidOptions", message);
  }
}
