package io.phaseway.solver.internal.tour;

import org.jspecify.annotations.Nullable;

/**
 * What the office says of a stop besides its place on the road and its times.
 *
 * @param customer stops of one customer share what is learned; empty if none is named
 * @param lat of the door as it was given, which may lie off the road; NaN if an id was given
 * @param noticeS how long before the arrival the vehicle counts as approaching
 * @param data the office's own JSON object, as text
 */
public record StopDetails(
    String customer,
    double lat,
    double lon,
    boolean isBreak,
    double noticeS,
    @Nullable String data) {
  public static final double USUAL_NOTICE_S = 600;
  public static final StopDetails NONE =
      new StopDetails("", Double.NaN, Double.NaN, false, USUAL_NOTICE_S, null);
}
