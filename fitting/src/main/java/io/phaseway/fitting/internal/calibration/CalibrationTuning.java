package io.phaseway.fitting.internal.calibration;

/**
 * The numbers that decide how forecasts learn from finished trips.
 *
 * @param remembered outcomes; centre and width follow the latest, because they change as the model
 *     learns
 * @param rememberedHours of driving; the form of the errors reaches further back, because incidents
 *     are rare
 * @param heldTimes an outcome waits until so many times its expected time have passed, as fast
 *     trips finish first
 * @param mostPull Huber's bound, in widths; a trip with a long unreported stop moves the centre
 *     only so far
 * @param mostStretch the same bound for the width
 * @param widthInertia one over the variance of a weight in the width about that of all horizons
 * @param imaginedCentreHours hours of driving after which half of a bias that all trips share is
 *     believed. The trips of one hour meet the same traffic, so however many they are, they are one
 *     piece of evidence
 * @param imaginedWidthHours the same for the width, which varies less from hour to hour
 * @param usualWidth until then, the width at a known hour, as a share of that at a new one
 * @param mostLuck the share by which hours may differ by chance; what lies beyond is believed at
 *     once
 * @param imaginedErrors outcomes that it takes to outweigh the wider group's form of the errors
 */
record CalibrationTuning(
    double remembered,
    double rememberedHours,
    double heldTimes,
    double mostPull,
    double mostStretch,
    double widthInertia,
    double imaginedCentreHours,
    double imaginedWidthHours,
    double usualWidth,
    double mostLuck,
    double imaginedErrors) {
  static final CalibrationTuning DEFAULT =
      new CalibrationTuning(
          /* remembered= */ 2000,
          /* rememberedHours= */ 8,
          /* heldTimes= */ 2,
          /* mostPull= */ 1.5,
          /* mostStretch= */ 4,
          /* widthInertia= */ 30,
          /* imaginedCentreHours= */ 10,
          /* imaginedWidthHours= */ 1,
          /* usualWidth= */ 0.92,
          /* mostLuck= */ 0.2,
          /* imaginedErrors= */ 100);
}
