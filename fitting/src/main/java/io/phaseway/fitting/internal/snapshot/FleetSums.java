package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.Correlations;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.JamStats;
import io.phaseway.fitting.internal.statistics.ProfileStats;
import io.phaseway.fitting.internal.statistics.RecentStats;
import io.phaseway.network.internal.graph.Network;
import java.util.TreeMap;

/**
 * Sums over all edge records, kept up as records replace one another. They are whole numbers of
 * millionths, so that taking a record out is exact and the order of arrival cannot show. Each
 * edge's say is bounded: one jammed or very busy edge does not speak for the city.
 */
final class FleetSums {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  static final long BUCKET_MS = 300_000;

  private static final double UNIT = 1e6;
  private static final double IMAGINED_EDGES = 0.01;

  /**
   * Weight, then weighted x, y, xx, xy and yy: x is an edge's size, y its log excess over typical.
   */
  final long[] regression = new long[6];

  /** By kind of road: weight, then weighted x and y. */
  final long[][] kinds;

  /** By slot: weight, and weighted time over the edge's mean. */
  final long[][] slots = new long[DayClock.SLOTS][2];

  /** The same for recent traversals, by five minutes of fleet time. */
  final TreeMap<Long, long[]> recent = new TreeMap<>();

  /** Weight, and weighted squared coefficient of variation. */
  final long[] spread = new long[2];

  /** The pooled correlation of traversals some minutes apart. */
  final long[] persistence = new long[3];

  /** The pooled share of an edge's variance that the hour explains. */
  final long[] likeness = new long[3];

  /** What vehicles met after slow reports, for {@link JamBeliefs}. */
  final long[][] jams = new long[JamStats.CELLS][3];

  final EdgePriors roads;
  long observations;

  FleetSums(Network network) {
    roads = new EdgePriors(network);
    kinds = new long[roads.kinds()][3];
  }

  /** Puts a record in, with {@code sign} 1, or takes it out again, with −1. */
  void count(int edge, EdgeRecord record, int sign) {
    observations += sign * record.observations();
    JamStats met = record.jamStats();
    for (int row = 0; row < met.rows(); row++) {
      // The vehicles of one edge mostly met the same jam.
      add(
          jams[met.cell(row)],
          sign * met.vehicles(row) / (met.vehicles(row) + 1),
          met.slowShare(row),
          met.delayShare(row));
    }
    double weight = record.profile().weight();
    if (weight <= 0) {
      return;
    }
    double meanS = record.profile().meanS();
    double x = roads.size(edge);
    double y = Math.max(-3, Math.min(3, Math.log(meanS / roads.typicalS(edge))));
    add(regression, sign * weight / (weight + 1), x, y, x * x, x * y, y * y);
    add(kinds[roads.kind(edge)], sign * weight / (weight + 1), x, y);
    double say = sign * Math.max(0, weight - 1) / (weight + 4);
    double seen = Math.min(weight, record.ratios().weight());
    add(
        spread,
        sign * Math.max(0, seen - 1) / (seen + 4),
        Math.min(4, record.ratios().spread(1e-3, 0)));
    countCorrelation(likeness, sign, record.profile().pairs(), record.profile().likeness());

    ProfileStats profile = record.profile();
    for (int row = 0; row < profile.rows(); row++) {
      double count = profile.weight(row);
      add(
          slots[profile.slot(row)],
          say * saturated(count),
          bounded(profile.seconds(row) / count / meanS));
    }
    RecentStats news = record.recent();
    if (news.weightAt(news.atMs()) > 0) {
      long bucket = Math.floorDiv(news.centreMs(), BUCKET_MS);
      long[] sums = recent.computeIfAbsent(bucket, unused -> new long[2]);
      add(sums, say * saturated(news.weightAt(news.atMs())), bounded(news.meanS() / meanS));
      if (sums[0] == 0 && sums[1] == 0) {
        recent.remove(bucket);
      }
    }
    countCorrelation(persistence, sign, news.pairs(), news.correlation());
  }

  /** The cast rounds toward zero, so a negated value takes out exactly what was put in. */
  static long whole(double value) {
    return (long) (UNIT * value);
  }

  static double real(long sum) {
    return sum / UNIT;
  }

  /** The weighted mean of a pair of sums, with some imagined weight on a prior value. */
  static double shrunk(long[] sums, double imagined, double prior) {
    return (real(sums[1]) + imagined * prior) / (real(sums[0]) + imagined);
  }

  /** A correlation over all edges, less two standard errors. */
  static double pooled(long[] sums, double prior) {
    double error = Math.sqrt(real(sums[2])) / (real(sums[0]) + IMAGINED_EDGES);
    return Correlations.bounded(shrunk(sums, IMAGINED_EDGES, prior) - 2 * error);
  }

  private static void countCorrelation(long[] sums, int sign, double pairs, double correlation) {
    double share = 1 / (pairs + Correlations.IMAGINED_PAIRS);
    add(sums, sign * pairs * share, correlation, share);
  }

  private static double saturated(double count) {
    return TUNING.mostInSlot() * count / (count + TUNING.mostInSlot());
  }

  private static double bounded(double ratio) {
    return Math.min(4, ratio);
  }

  private static void add(long[] sums, double weight, double... values) {
    sums[0] += whole(weight);
    for (int k = 0; k < values.length; k++) {
      sums[k + 1] += whole(weight * values[k]);
    }
  }
}
