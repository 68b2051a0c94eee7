package io.phaseway.advisor.internal.visits;

/**
 * When the stops topic warns.
 *
 * @param atRiskBelow a chance below this is more likely late than not, as the page draws it
 * @param recoveredFrom far enough above that for no hovering chance to cross both lines
 * @param atRiskAgainBelow a customer who was reassured is warned again only on stronger evidence
 * @param mayBeThereMs a vehicle expected within this time may have arrived unseen
 * @param unseenForMs how long such an arrival may take to show in its reports
 */
record StopEventTuning(
    double atRiskBelow,
    double recoveredFrom,
    double atRiskAgainBelow,
    long mayBeThereMs,
    long unseenForMs) {
  static final StopEventTuning STOP_EVENTS = new StopEventTuning(0.5, 0.9, 0.2, 30_000, 300_000);
}
