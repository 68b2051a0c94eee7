package io.phaseway.solver.internal.guide;

/**
 * How drivers make their stops. These are chances and scales of likelihoods, and no thresholds.
 *
 * @param atDoor the share of visits on which the vehicle finds a space at the door
 * @param doorM the mean distance of such a space, with the error of a fix
 * @param furtherM the mean walk from any other space
 * @param reachM nobody parks further away
 * @param cornerM a walk may be so much shorter than the way along the roads
 * @param otherRoad the share of spaces beyond a junction that lie on any one of its roads
 * @param acrossBarrier the chance of a space that no short way joins to the door, as across a
 *     median
 * @param unseenDetour the chance that a vehicle left the likeliest way between two fixes to serve
 * @param losesFix the chance that a tracker leaves a fix out while its vehicle waits in traffic
 * @param walksOn the chance that a driver serves a second address from one space, if it is near
 * @param drivesOnUnseen the chance that it drives on to one, and no fix falls between the two
 * @param leastLogSd even a customer's well-known time varies so much
 * @param oddLength the share of visits whose length says little, as when nobody is at home
 * @param unknownS the usual length of a visit of which nothing is known
 * @param servesEarly the chance that a driver who comes before a window does not wait
 * @param due the chance that the next stop made is the one that is due
 * @param passes the chance that it is the one after
 * @param passesMore the factor on that for each further stop that is left out
 * @param givesUp the factor for each stop that is left over when the tour has ended
 * @param returns the chance that it is one that was passed
 * @param outOfOrder the chance that it is any one other, after which the order is taken up again
 * @param reported the factor on the odds of a visit to a stop that the driver reports as served
 * @param drifts the chance that the fixes of a standing vehicle look as if it had moved up
 * @param recurs the share of vehicles that stop where others have stopped unannounced
 * @param breaksPerKm how readily a break is taken at any one place within its window
 * @param caution the factor on the odds of a halt that goes on, since waiting tells more
 * @param revisable so many later visits may still change what an earlier halt is taken for
 * @param revisableMs but not after this long
 * @param goneOnM a vehicle that drove past a stop may be looking for a space within this distance
 * @param goesRoundS one in three would drive round to that stop again if it took this long
 * @param watchedMs for how long a tour that has arrived looks out for its open stops
 */
record VisitTuning(
    double atDoor,
    double doorM,
    double furtherM,
    double reachM,
    double cornerM,
    double otherRoad,
    double acrossBarrier,
    double unseenDetour,
    double losesFix,
    double walksOn,
    double drivesOnUnseen,
    double leastLogSd,
    double oddLength,
    double unknownS,
    double servesEarly,
    double due,
    double passes,
    double passesMore,
    double givesUp,
    double returns,
    double outOfOrder,
    double reported,
    double drifts,
    double recurs,
    double breaksPerKm,
    double caution,
    int revisable,
    long revisableMs,
    double goneOnM,
    double goesRoundS,
    long watchedMs) {
  static final VisitTuning VISITS =
      new VisitTuning(
          /* atDoor= */ 0.7,
          /* doorM= */ 15,
          /* furtherM= */ 50,
          /* reachM= */ 350,
          /* cornerM= */ 80,
          /* otherRoad= */ 0.3,
          /* acrossBarrier= */ 0.002,
          /* unseenDetour= */ 0.1,
          /* losesFix= */ 0.2,
          /* walksOn= */ 0.05,
          /* drivesOnUnseen= */ 0.15,
          /* leastLogSd= */ 0.3,
          /* oddLength= */ 0.1,
          /* unknownS= */ 120,
          /* servesEarly= */ 0.3,
          /* due= */ 0.85,
          /* passes= */ 0.15,
          /* passesMore= */ 0.2,
          /* givesUp= */ 0.3,
          /* returns= */ 0.3,
          /* outOfOrder= */ 0.01,
          /* reported= */ 20,
          /* drifts= */ 0.02,
          /* recurs= */ 0.3,
          /* breaksPerKm= */ 0.2,
          /* caution= */ 0.2,
          /* revisable= */ 4,
          /* revisableMs= */ 2_700_000,
          /* goneOnM= */ 200,
          /* goesRoundS= */ 180,
          /* watchedMs= */ 3_600_000);
}
