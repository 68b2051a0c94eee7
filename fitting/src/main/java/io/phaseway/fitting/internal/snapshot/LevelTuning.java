package io.phaseway.fitting.internal.snapshot;

/**
 * The numbers that decide how far thin data is trusted in a snapshot. An inertia is the weight of
 * the wider figure against an edge's own.
 *
 * @param limitToTypical lights and turns make a road so much slower than its limit, until the fleet
 *     shows by how much
 * @param imaginedEdges driven edges that it takes to outweigh the map's own times
 * @param imaginedTraversals the weight of the city's spread against an edge's own
 * @param cityInertia for the city's profile, in multiples of an edge's; the traversals of one trip
 *     are not independent
 * @param cityLiveInertia the same for the city's delay in the last minutes
 * @param usualPersistence the correlation of traversals some minutes apart, until the fleet shows
 *     its own
 * @param mostInSlot traversals; one busy edge must not speak for the city
 * @param priorWeight of similar edges, in traversals; a single real one says more
 * @param followingInertia one over the variance, among edges, of how strongly they follow the
 *     city's profile
 * @param wideInertia of an edge's own two hours, in multiples of that of its half hour
 * @param slotInertia the same for a single slot, which is mostly noise
 * @param delayFadeMs a delay falls by a factor of e in this time, as a rush does
 * @param neighbourSay the most that a traversal of a neighbouring edge counts, against 1 for the
 *     edge's own
 * @param few traversals; times have long tails, so a mean of very few is doubted more than its
 *     variance says
 * @param imaginedJams it takes so many edges, each with slow vehicles met or expected, to outweigh
 *     the first guess of what slow reports foretell
 * @param jamOrder the Erlang order of the time through a jam, which varies by half
 * @param jamHoldMs by that guess, a jam stands for so long after it was last confirmed
 * @param jamFadeMs it then falls by a factor of e in this time, as incidents clear
 * @param turnKindWeight vehicles on a turn that are believed as much as other turns of its kind
 * @param straightDegrees up to this angle a vehicle need hardly slow down
 * @param turnCorrelation of the times on two successive edges, until their own pairs show better
 * @param negligibleDependence a bound on the correlation below which a transfer matrix is not worth
 *     its cost
 */
record LevelTuning(
    double limitToTypical,
    double imaginedEdges,
    double imaginedTraversals,
    double cityInertia,
    double cityLiveInertia,
    double usualPersistence,
    double mostInSlot,
    double priorWeight,
    double followingInertia,
    double wideInertia,
    double slotInertia,
    double delayFadeMs,
    double neighbourSay,
    double few,
    double imaginedJams,
    int jamOrder,
    double jamHoldMs,
    double jamFadeMs,
    double turnKindWeight,
    double straightDegrees,
    double turnCorrelation,
    double negligibleDependence) {
  static final LevelTuning DEFAULT =
      new LevelTuning(
          /* limitToTypical= */ 1.3,
          /* imaginedEdges= */ 3,
          /* imaginedTraversals= */ 3,
          /* cityInertia= */ 5,
          /* cityLiveInertia= */ 15,
          /* usualPersistence= */ 0.15,
          /* mostInSlot= */ 5,
          /* priorWeight= */ 0.6,
          /* followingInertia= */ 0.25,
          /* wideInertia= */ 1,
          /* slotInertia= */ 6,
          /* delayFadeMs= */ 60_000 * 30,
          /* neighbourSay= */ 0.5,
          /* few= */ 3,
          /* imaginedJams= */ 3,
          /* jamOrder= */ 4,
          /* jamHoldMs= */ 300_000,
          /* jamFadeMs= */ 60_000 * 12,

          /* turnKindWeight= */ 10,
          /* straightDegrees= */ 40,
          /* turnCorrelation= */ 0.1,
          /* negligibleDependence= */ 0.02);
}
