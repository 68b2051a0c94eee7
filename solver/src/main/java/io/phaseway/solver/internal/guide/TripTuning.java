package io.phaseway.solver.internal.guide;

/**
 * The tuning numbers of a trip's rules.
 *
 * @param unannouncedOverMs the silence after which a trip that nobody announced counts as finished,
 *     so that the calibration can learn from it
 * @param firstReminderMs the least silence before an overdue vehicle is advised again
 * @param longestReminderMs the longest time between such reminders
 * @param newsworthy the change in the probability that is published even if the route stays
 * @param consecutiveMs two reports further apart than this are not of consecutive edges
 * @param jumpSpeedup how many times faster than usual a vehicle may seem to have crossed a gap in
 *     its reports before the report is doubted
 * @param jumpSlackS the seconds forgiven on top, since a small jump does little harm. A report that
 *     would end the trip gets none
 * @param aheadMs how far a report may be dated past the present, or past the vehicle's next report,
 *     before its time is doubted. Less than this is the usual error of a clock
 * @param holdMs how long a doubted report waits for the next one to settle it
 * @param restartSilenceMs the least silence after which a {@code trip} that repeats the first
 *     origin starts a trip under way anew; shorter ones are usual in tunnels and car parks
 * @param returnShare the least share of the time driven that a vehicle needs to get back to its
 *     origin
 * @param strayedShare the share of its edges on which a vehicle may differ from the advice, and
 *     still count as following it
 * @param telling so many edges that are driven as advised say as much of a driver as one whole trip
 * @param uploadMs how long a vehicle's report may be on its way
 */
record TripTuning(
    long unannouncedOverMs,
    long firstReminderMs,
    long longestReminderMs,
    double newsworthy,
    long consecutiveMs,
    double jumpSpeedup,
    double jumpSlackS,
    long aheadMs,
    long holdMs,
    long restartSilenceMs,
    double returnShare,
    double strayedShare,
    double telling,
    long uploadMs) {

  static final TripTuning TUNING =
      new TripTuning(
          /* unannouncedOverMs= */ 600_000,
          /* firstReminderMs= */ 30_000,
          /* longestReminderMs= */ 600_000,
          /* newsworthy= */ 0.1,
          /* consecutiveMs= */ 5_000,
          /* jumpSpeedup= */ 3,
          /* jumpSlackS= */ 15,
          /* aheadMs= */ 45_000,
          /* holdMs= */ 300_000,
          /* restartSilenceMs= */ 600_000,
          /* returnShare= */ 0.75,
          /* strayedShare= */ 0.1,
          /* telling= */ 20,
          /* uploadMs= */ 30_000);
}
