package io.phaseway.fitting.internal.model;

import java.time.ZoneId;

/**
 * How a fleet's model is learned. The four switches exist so that each part's worth can be
 * measured.
 *
 * @param timezone the local time of the daily profile
 * @param restDays the days that have a profile apart
 * @param method which of the paper's two routes fits shapes and transfers
 * @param transfers whether a turn ties one edge's regime to the next
 * @param profile whether levels follow the time of day
 * @param live whether levels follow the last minutes' traversals
 * @param calibration whether forecasts are corrected by how earlier ones came out
 */
public record LearningSettings(
    ZoneId timezone,
    RestDays restDays,
    Method method,
    boolean transfers,
    boolean profile,
    boolean live,
    boolean calibration) {

  /** Matching moments, or maximising likelihood by EM. */
  public enum Method {
    MOMENTS,
    LIKELIHOOD
  }

  /** Everything on, by likelihood. */
  public static LearningSettings defaults(ZoneId timezone) {
    return new LearningSettings(
        timezone, RestDays.USUAL, Method.LIKELIHOOD, true, true, true, true);
  }

  public LearningSettings withMethod(Method other) {
    return new LearningSettings(timezone, restDays, other, transfers, profile, live, calibration);
  }

  public LearningSettings withRestDays(RestDays other) {
    return new LearningSettings(timezone, other, method, transfers, profile, live, calibration);
  }
}
