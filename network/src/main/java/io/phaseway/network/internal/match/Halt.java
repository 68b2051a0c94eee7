package io.phaseway.network.internal.match;

import java.util.List;

/**
 * Time that driving does not explain. It may have been a stop, a break or a queue, which {@link
 * HaltOdds} and a tour's stops decide.
 *
 * <pre>
 * sinceMs ─drives─► fromMs ··· firstMs ··· lastMs ··· untilMs ─drives─► nextMs
 * </pre>
 *
 * @param sinceMs the report before it, and {@code nextMs} the one after
 * @param firstMs the first report of the standing vehicle, and {@code lastMs} the last. Both are
 *     {@code sinceMs} if it is hidden
 * @param open whether the vehicle may be standing still
 * @param partial whether it is a part of another halt, which may have been two
 * @param spots where it may have been
 */
public record Halt(
    Kind kind,
    long sinceMs,
    long fromMs,
    long firstMs,
    long lastMs,
    long untilMs,
    long nextMs,
    boolean open,
    boolean partial,
    List<Spot> spots) {

  /** How a halt shows. The positions are stored. */
  public enum Kind {
    /** Reports show the vehicle standing. */
    SEEN,
    /** The time between two reports is longer than the way takes. */
    HIDDEN,
    /** The vehicle itself says that it is no traffic, by a pause or a gap between two edges. */
    ANNOUNCED
  }

  /**
   * A short piece of road.
   *
   * @param edge -1 off the roads
   * @param lat NaN where the network has no degrees
   * @param afterS the driving from the first of the halt's spots to this one
   */
  public record Spot(
      int edge, double fraction, double lat, double lon, double metres, double afterS) {}

  /** One between two reports, whose driving takes so long. */
  public static Halt hidden(
      long sinceMs, long nextMs, double drivingS, boolean open, List<Spot> spots) {
    long untilMs = Math.max(sinceMs, nextMs - Math.round(1000 * drivingS));
    return new Halt(
        Kind.HIDDEN, sinceMs, sinceMs, sinceMs, sinceMs, untilMs, nextMs, open, false, spots);
  }

  /** One whose start and end are known. */
  public static Halt between(Kind kind, long fromMs, long untilMs, boolean open, List<Spot> spots) {
    return new Halt(kind, fromMs, fromMs, fromMs, untilMs, untilMs, untilMs, open, false, spots);
  }

  public double seconds() {
    return (untilMs - fromMs) / 1000.0;
  }

  /** The deviation of {@link #seconds}, as the driving before and after is only estimated. */
  public double errorS() {
    double drivingS = (nextMs - sinceMs) / 1000.0 - seconds();
    return HaltTuning.DEFAULT.timingS() + HaltTuning.DEFAULT.drivingVariation() * drivingS;
  }

  public Halt as(Kind other, boolean part) {
    return new Halt(other, sinceMs, fromMs, firstMs, lastMs, untilMs, nextMs, open, part, spots);
  }
}
