package io.phaseway.solver.internal.plan;

/**
 * The planner's tuning numbers.
 *
 * @param timeWeight the chance of being on time that doubling the expected time is worth. When a
 *     deadline is certain or hopeless all edges tie on the chance, and vehicles would wander
 * @param doubtedChance a learned model's chances are good to a few points. A route that gains less
 *     than this must not be much slower, or a van that will be late anyway gambles and is far later
 * @param doubtedTime the share of the time from which all of that gain is asked for
 * @param timeMargin the share of the time that a new route must save, so that advice is steady
 * @param chanceMargin the chance that it must gain instead, at even odds
 * @param worthNamingS without a policy, how much longer than the best an exit may be and still be
 *     listed, since the search must go that much further
 * @param repriced the change in a route's mean, as a share, from which it is planned again; the
 *     solver renews a policy at the same figure
 * @param lifeMs how long a plan is built on before its whole route is searched for again
 * @param outdatedPolicy the factor between a policy's price of a route and the trip's own from
 *     which the paths advise better
 * @param unknownJam the same holds once a single edge has become slower by this share of the
 *     route's time, as in a jam that the solver has yet to answer
 * @param demandMs how often a trip tells the solver where it has got to
 */
record PlannerTuning(
    double timeWeight,
    double doubtedChance,
    double doubtedTime,
    double timeMargin,
    double chanceMargin,
    double worthNamingS,
    double repriced,
    long lifeMs,
    double outdatedPolicy,
    double unknownJam,
    long demandMs) {

  static final PlannerTuning TUNING =
      new PlannerTuning(
          /* timeWeight= */ 0.03,
          /* doubtedChance= */ 0.05,
          /* doubtedTime= */ 0.1,
          /* timeMargin= */ 0.005,
          /* chanceMargin= */ 0.003,
          /* worthNamingS= */ 60,
          /* repriced= */ 0.02,
          /* lifeMs= */ 30_000,
          /* outdatedPolicy= */ 1.3,
          /* unknownJam= */ 0.04,

          /* demandMs= */ 60_000);
}
