package io.phaseway.network.internal.match;

/**
 * How often and how long vehicles halt, for other reasons than a tour's stops. Lengths of time are
 * log-normal, with these medians and deviations of the log.
 *
 * @param shortestS less lost time than this is braking and giving way
 * @param brakingS the time lost in braking from a town's speed, or in pulling away to it
 * @param timingS the least error of a halt's length
 * @param drivingVariation of the time for a few edges, as a share of their mean
 * @param spotM the longest piece of road that counts as one place
 * @param queuesPerJunction the share of vehicles that must wait before an ordinary junction
 * @param queueM the mean distance from the junction at which they do
 * @param queuesPerKm elsewhere: behind a bus, at a crossing, or far back in a queue
 * @param queueS about half of a traffic light's red
 * @param stopsPerKm of a vehicle whose stops nobody has announced
 * @param unplannedStopsPerKm of one on a tour, for fuel or coffee
 * @param stopS a parcel takes a minute or two, and a meal much longer
 * @param leastStopChance from this chance of a stop, the time is not taken for traffic. It is under
 *     a half, since a lesson that is lost costs less than a delivery that is learned as a jam
 * @param longestQueueS standing longer than this is a stop even in a jam
 * @param shiftM two fixes in a row this far from where a vehicle stood show that it has moved up
 */
public record HaltTuning(
    double shortestS,
    double brakingS,
    double timingS,
    double drivingVariation,
    double spotM,
    double queuesPerJunction,
    double queueM,
    double queuesPerKm,
    double queueS,
    double queueLogSd,
    double stopsPerKm,
    double unplannedStopsPerKm,
    double stopS,
    double stopLogSd,
    double leastStopChance,
    double longestQueueS,
    double shiftM) {
  public static final HaltTuning DEFAULT =
      new HaltTuning(
          /* shortestS= */ 10,
          /* brakingS= */ 2.5,
          /* timingS= */ 4,
          /* drivingVariation= */ 0.3,
          /* spotM= */ 20,
          /* queuesPerJunction= */ 0.1,
          /* queueM= */ 25,
          /* queuesPerKm= */ 0.3,
          /* queueS= */ 20,
          /* queueLogSd= */ 0.8,
          /* stopsPerKm= */ 0.2,
          /* unplannedStopsPerKm= */ 0.05,
          /* stopS= */ 180,
          /* stopLogSd= */ 1,
          /* leastStopChance= */ 0.3,
          /* longestQueueS= */ 600,
          /* shiftM= */ 25);
}
