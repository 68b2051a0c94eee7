package io.phaseway.streams.internal.intake;

import java.util.Locale;

/**
 * Why a record was not used. The codes are public and their counts are stored by position: add to
 * the end, and never rename one.
 */
public enum Reason {
  EMPTY,
  TOO_LARGE,
  NOT_JSON,
  TOO_DEEP,
  UNKNOWN_TYPE,
  MISSING_FIELD,
  BAD_FIELD,
  BAD_TIME,
  BAD_DURATION,
  UNKNOWN_EDGE,
  UNKNOWN_NODE,
  OFF_NETWORK,
  FUTURE_TIME,
  CLOCK_ASTRAY,
  INTERNAL_ERROR,
  IMPOSSIBLE_SPEED,
  STRAY_POSITION,
  BAD_POSITION,
  LATE_POSITION,
  UNKNOWN_KIND,
  UNKNOWN_STOP;

  public String code() {
    return name().toLowerCase(Locale.ROOT);
  }
}
