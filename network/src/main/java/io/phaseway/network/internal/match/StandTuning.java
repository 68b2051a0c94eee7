package io.phaseway.network.internal.match;

/**
 * The numbers that tell a fix's drift from a move.
 *
 * @param stepM a smaller move is lost in the noise, and is not matched
 * @param radiusM fixes of a standing vehicle stay this near their mean; twice as far once it is
 *     known to stand, since drift has longer excursions
 * @param settledS after so long within that radius, wandering fixes no longer move the vehicle
 * @param knownS after so long it is known to stand, even if it reports no speed
 * @param stillKmh a reported speed below this is standing
 * @param movingKmh a reported speed above this is driving, and makes the heading worth reading
 * @param pullAwayMs the metres a second at which a vehicle is taken to leave a stand
 * @param longestGapS a drive of longer than this with no fix is not guessed at
 */
public record StandTuning(
    double stepM,
    double radiusM,
    double settledS,
    double knownS,
    double stillKmh,
    double movingKmh,
    double pullAwayMs,
    double longestGapS) {
  public static final StandTuning DEFAULT = new StandTuning(7, 30, 30, 120, 2, 8, 4, 600);
}
