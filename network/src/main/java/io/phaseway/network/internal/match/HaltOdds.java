package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import org.apache.commons.math3.special.Erf;

/**
 * How well traffic, and a stop that nobody planned, explain a halt. Each is the expected number of
 * such halts on its spots, per second of length; for an open halt, of at least that length.
 */
public record HaltOdds(double traffic, double stop) {
  private static final HaltTuning TUNING = HaltTuning.DEFAULT;

  /** So many stops are made on a kilometre that no other explanation covers. */
  public static HaltOdds of(Halt halt, Network network, RoadTimes times, double stopsPerKm) {
    double metres = 0;
    double queues = 0;
    double jams = 0;
    for (Halt.Spot spot : halt.spots()) {
      metres += spot.metres();
      queues += spot.metres() * TUNING.queuesPerKm() / 1000;
      if (spot.edge() >= 0) {
        double lengthM = Spots.lengthM(network, spot.edge());
        // A fix at the stop line may fall just past the junction.
        double toJunctionM = Math.min(1 - spot.fraction(), 2 * spot.fraction()) * lengthM;
        queues +=
            spot.metres()
                * TUNING.queuesPerJunction()
                * Math.exp(-toJunctionM / TUNING.queueM())
                / TUNING.queueM();
        double delayS = times.delayS(spot.edge());
        if (delayS > TUNING.queueS()) {
          jams +=
              Math.min(1, spot.metres() / lengthM)
                  * (1 - TUNING.queueS() / delayS)
                  * lasting(halt, halt.seconds(), delayS, TUNING.queueLogSd());
        }
      }
    }
    double traffic =
        queues * lasting(halt, halt.seconds(), TUNING.queueS(), TUNING.queueLogSd())
            + jams
            + (halt.kind() == Halt.Kind.HIDDEN ? slowDriving(halt) : 0);
    return new HaltOdds(
        halt.kind() == Halt.Kind.ANNOUNCED || halt.seconds() > TUNING.longestQueueS() ? 0 : traffic,
        metres
            * stopsPerKm
            / 1000
            * lasting(halt, halt.seconds(), TUNING.stopS(), TUNING.stopLogSd()));
  }

  /** Whether the halt is no traffic, given how well a planned stop explains it besides. */
  public boolean isStop(double planned) {
    return stop + planned >= TUNING.leastStopChance() * (stop + planned + traffic);
  }

  /**
   * The log-normal density of so many seconds, widened by the halt's error; for an open halt, the
   * chance of at least so many.
   */
  public static double lasting(Halt halt, double seconds, double medianS, double logSd) {
    double atLeastS = Math.max(1, seconds);
    double sd = Math.hypot(logSd, halt.errorS() / Math.max(medianS, atLeastS));
    double z = Math.log(atLeastS / medianS) / sd;
    return halt.open() ? above(z) : normal(z) / (sd * atLeastS);
  }

  /** That the vehicle never stood, and merely drove slower than expected. */
  private static double slowDriving(Halt halt) {
    double z = halt.seconds() / halt.errorS();
    // A driver's pace has a long tail, for which an exponential one stands.
    return Math.exp(-z) / 2 / (halt.open() ? 1 : halt.errorS());
  }

  private static double normal(double z) {
    return Math.exp(-z * z / 2) / Math.sqrt(2 * Math.PI);
  }

  private static double above(double z) {
    return Erf.erfc(z / Math.sqrt(2)) / 2;
  }
}
