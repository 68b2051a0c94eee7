package io.phaseway.solver.internal.plan;

import io.phaseway.network.internal.graph.Network;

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
 * @param lifeMsPerEdge how long a plan or tree is kept for each edge of the network, since a search
 *     costs time in proportion
 * @param shortestLifeMs the least such life, so that a silent trip is not planned at every review
 * @param longestLifeMs the greatest such life
 * @param treePeriodMs trees for times of day this far apart are kept side by side
 * @param largeNetworkEdges from this size a tree takes several milliseconds, and is spared where it
 *     can be
 * @param rejoinEdges how many edges are then searched for the way back to a route that was left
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
    long lifeMsPerEdge,
    long shortestLifeMs,
    long longestLifeMs,
    long treePeriodMs,
    int largeNetworkEdges,
    int rejoinEdges,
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
          /* lifeMsPerEdge= */ 20,
          /* shortestLifeMs= */ 5_000,
          /* longestLifeMs= */ 300_000,
          /* treePeriodMs= */ 1_800_000,
          /* largeNetworkEdges= */ 15_000,
          /* rejoinEdges= */ 1_500,
          /* outdatedPolicy= */ 1.3,
          /* unknownJam= */ 0.04,
          /* demandMs= */ 60_000);

  long lifeMs(Network network) {
    return Math.max(shortestLifeMs, Math.min(longestLifeMs, lifeMsPerEdge * network.edgeCount()));
  }
}
