package io.phaseway.network.internal.match;

/**
 * The numbers of the hidden Markov model. A cost is the negative logarithm of a probability, so a
 * cost of 7 is about one in a thousand.
 *
 * @param sigmaM the usual distance of a fix from its road's centre line, unless it states a worse
 *     accuracy
 * @param radiusM how far from a fix roads are looked for, unless its accuracy asks for more
 * @param uselessM a fix that states a worse accuracy than this cannot tell one street from the next
 * @param independentM fixes nearer together than this share their error, and so count for less
 * @param detourM the metres beyond the straight line between two fixes that cost 1, at no interval
 * @param detourMPerS how that grows with the interval, in which a driver may turn more corners
 * @param slowRoadCostPerKm on the slowest roads; drivers prefer main roads where fixes do not tell
 * @param rightAngleCost of a turn by 90 degrees; drivers prefer few turns
 * @param uTurnCost of turning round at a junction other than a dead end
 * @param midEdgeUTurnCost of turning round between junctions, which is rarer still
 * @param bannedTurnCost of a banned turn, which clear fixes can outweigh
 * @param headingCost of a reported heading at right angles to the road
 * @param wildFixCost of passing a fix over as wild
 * @param offRoadCost of each fix on no road; a road wins if it is within about 40 m
 * @param gapCost of leaving the roads, and again of coming back to them
 * @param fastestMs no vehicle is taken to drive more metres in a second
 * @param fastestDetourMs nor to gain more on the straight line, so that a road which the map lacks
 *     becomes a gap and not a race round the block
 * @param searchCost a route that is so much worse than the best is not followed up
 * @param beamCost a hypothesis that is so much worse than the best is dropped
 * @param beamSize the most hypotheses kept for a vehicle
 */
record MatchTuning(
    double sigmaM,
    double radiusM,
    double uselessM,
    double independentM,
    double detourM,
    double detourMPerS,
    double slowRoadCostPerKm,
    double rightAngleCost,
    double uTurnCost,
    double midEdgeUTurnCost,
    double bannedTurnCost,
    double headingCost,
    double wildFixCost,
    double offRoadCost,
    double gapCost,
    double fastestMs,
    double fastestDetourMs,
    double searchCost,
    double beamCost,
    int beamSize) {
  static final MatchTuning DEFAULT =
      new MatchTuning(
          /* sigmaM= */ 10,
          /* radiusM= */ 70,
          /* uselessM= */ 150,
          /* independentM= */ 20,
          /* detourM= */ 5,
          /* detourMPerS= */ 1.5,
          /* slowRoadCostPerKm= */ 3,
          /* rightAngleCost= */ 0.8,
          /* uTurnCost= */ 5,
          /* midEdgeUTurnCost= */ 9,
          /* bannedTurnCost= */ 8,
          /* headingCost= */ 3,
          /* wildFixCost= */ 9,
          /* offRoadCost= */ 4.5,
          /* gapCost= */ 8,
          /* fastestMs= */ 60,
          /* fastestDetourMs= */ 15,
          /* searchCost= */ 6,
          /* beamCost= */ 14,
          /* beamSize= */ 12);
}
