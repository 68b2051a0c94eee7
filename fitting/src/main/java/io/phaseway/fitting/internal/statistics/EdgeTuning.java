package io.phaseway.fitting.internal.statistics;

/**
 * The numbers that decide what a report teaches an edge's statistics.
 *
 * @param fewestToFit traversals; fewer cannot tell two regimes from one, so the edge takes a prior
 *     shape
 * @param halfLifeMs roads and timetables change from month to month
 * @param leastRemembered traversals; old news of an edge still beats a guess from other edges
 * @param stopTimes times the usual; beyond this and the extra seconds, the vehicle may have parked
 * @param stopExtraS a red light, which any edge may add however short it is
 * @param stopsToBelieve vehicles; so many seldom all park on one edge
 * @param stopMemory traversals, after which a long time that nobody bore out is dropped
 * @param slowDeviations standard deviations, beyond which a time speaks of a jam
 * @param jamWindowMs about as long as an incident lasts
 * @param jamLeadMs routes round a jam part from the way through it up to so long before, so a
 *     vehicle tests all that was said in that time
 * @param stuckFactor a vehicle still on the edge will take so many times what it has so far
 * @param jammedWeight the most that a traversal in a jam counts toward the usual time
 * @param settleMs reports closer than this share the phase of a traffic light, and foretell nothing
 * @param intervalsToSee an edge that usually takes so many intervals between GPS fixes keeps two
 *     thirds of its variance in them; a shorter one teaches only its level
 * @param turnIntervalS a turn takes seconds, which fixes further apart than this cannot show
 * @param paceTripS the most that one trip counts toward its vehicle's pace, and as much is imagined
 *     at the fleet's pace
 * @param paceMemoryS a vehicle's pace follows its last twenty such trips, since drivers change
 * @param paceDays a vehicle that has not driven for so long is forgotten
 */
record EdgeTuning(
    int fewestToFit,
    double halfLifeMs,
    double leastRemembered,
    double stopTimes,
    double stopExtraS,
    int stopsToBelieve,
    int stopMemory,
    double slowDeviations,
    long jamWindowMs,
    long jamLeadMs,
    double stuckFactor,
    double jammedWeight,
    long settleMs,
    double intervalsToSee,
    double turnIntervalS,
    double paceTripS,
    double paceMemoryS,
    int paceDays) {
  static final EdgeTuning DEFAULT =
      new EdgeTuning(
          /* fewestToFit= */ 16,
          /* halfLifeMs= */ 28.0 * DayClock.DAY_MS,
          /* leastRemembered= */ 4,
          /* stopTimes= */ 4,
          /* stopExtraS= */ 90,
          /* stopsToBelieve= */ 3,
          /* stopMemory= */ 200,
          /* slowDeviations= */ 3,

          /* jamWindowMs= */ 1_200_000,
          /* jamLeadMs= */ 300_000,
          /* stuckFactor= */ 1.5,
          /* jammedWeight= */ 0.5,
          /* settleMs= */ 120_000,
          /* intervalsToSee= */ 1,
          /* turnIntervalS= */ 20,
          /* paceTripS= */ 600,
          /* paceMemoryS= */ 12_000,
          /* paceDays= */ 90);
}
