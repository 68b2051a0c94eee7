package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import java.nio.charset.StandardCharsets;
import java.util.zip.CRC32C;

/** Decayed joint moments and a coarse joint histogram of the times on a turn's two edges. */
public final class TurnStats {
  private static final int CLASSES = 48;
  private static final double CLASS_WIDTH = 0.28;
  private static final double SHORTEST_S = 0.1;

  /** The turn's first edge; the second is the one that holds these statistics. */
  final int from;

  // The sum of xᵏyˡ stands at 3k + l, for k and l up to 2.
  private final float[] moments = new float[9];
  private final SparseTable cells;
  private float firstS;
  private float laterS;
  private float expectedS;

  TurnStats(int from) {
    this.from = from;
    cells = new SparseTable(1);
  }

  /** Reads a turn into an edge. Its first edge is -1 if this network has none such. */
  TurnStats(ByteReader in, Network network, int to) {
    from = in.version() == 1 ? in.edge(network) : edgeInto(network, to, in.longCount());
    for (int k = 0; k < moments.length; k++) {
      moments[k] = k == 0 && in.version() > 1 ? in.amount() : in.real();
    }
    firstS = in.real();
    laterS = in.real();
    expectedS = in.real();
    cells = new SparseTable(1, CLASSES * CLASSES, in);
  }

  private static int edgeInto(Network network, int to, long checksum) {
    for (int k = network.turnInStart(to); k < network.turnInEnd(to); k++) {
      int from = network.turnFrom(network.turnIn(k));
      if (checksum(network, from) == checksum) {
        return from;
      }
    }
    return -1;
  }

  /** Tells the few edges into one junction apart, in a fraction of the room of their ids. */
  private static long checksum(Network network, int edge) {
    CRC32C checksum = new CRC32C();
    checksum.update(network.edgeId(edge).getBytes(StandardCharsets.UTF_8));
    return checksum.getValue();
  }

  void write(ByteWriter out, Network network) {
    out.count(checksum(network, from)).amount(moments[0]);
    for (int k = 1; k < moments.length; k++) {
      out.real(moments[k]);
    }
    out.real(firstS).real(laterS).real(expectedS);
    cells.write(out);
  }

  /** Adds the times on the two edges, and the second edge's usual time at that hour. */
  void add(double x, double y, double usualS) {
    firstS += (float) x;
    laterS += (float) y;
    expectedS += (float) usualS;
    double power = 1;
    for (int k = 0; k < 3; k++, power *= x) {
      moments[3 * k] += (float) power;
      moments[3 * k + 1] += (float) (power * y);
      moments[3 * k + 2] += (float) (power * y * y);
    }
    cells.add(classOf(x) * CLASSES + classOf(y), 0, 1);
  }

  void scale(double factor) {
    for (int k = 0; k < moments.length; k++) {
      moments[k] *= (float) factor;
    }
    firstS *= (float) factor;
    laterS *= (float) factor;
    expectedS *= (float) factor;
    cells.scale(factor);
  }

  public int from() {
    return from;
  }

  public double pairs() {
    return moments[0];
  }

  /** The mean time on the first edge of the vehicles that took this turn. */
  public double firstMeanS() {
    return firstS / pairs();
  }

  /** How much longer than usual those vehicles took on the second edge. */
  public double secondExtraS() {
    return (laterS - expectedS) / pairs();
  }

  public double firstVariance() {
    return variance(moments[3], moments[6]);
  }

  public double secondVariance() {
    return variance(moments[1], moments[2]);
  }

  private double variance(double sum, double squares) {
    return Math.max(0, squares - sum * sum / pairs()) / pairs();
  }

  /** E(XᵏYˡ) over E(Xᵏ) E(Yˡ), for k and l of 1 and 2. */
  public double[][] excessMoments() {
    double[][] excess = new double[2][2];
    for (int k = 1; k <= 2; k++) {
      for (int l = 1; l <= 2; l++) {
        double apart = (double) moments[3 * k] * moments[l];
        excess[k - 1][l - 1] = apart > 0 ? Math.max(0.01, pairs() * moments[3 * k + l] / apart) : 1;
      }
    }
    return excess;
  }

  public boolean isEmpty() {
    return cells.size() == 0;
  }

  /** The joint histogram without its empty rows and columns. */
  public double[][] counts() {
    long rows = 0;
    long columns = 0;
    for (int k = 0; k < cells.size(); k++) {
      rows |= 1L << (cells.key(k) / CLASSES);
      columns |= 1L << (cells.key(k) % CLASSES);
    }
    double[][] counts = new double[Long.bitCount(rows)][Long.bitCount(columns)];
    for (int k = 0; k < cells.size(); k++) {
      int row = Long.bitCount(rows & ((1L << (cells.key(k) / CLASSES)) - 1));
      int column = Long.bitCount(columns & ((1L << (cells.key(k) % CLASSES)) - 1));
      counts[row][column] = cells.value(k, 0);
    }
    return counts;
  }

  private static int classOf(double seconds) {
    return (int) Math.min(CLASSES - 1, Math.log(Math.max(1, seconds / SHORTEST_S)) / CLASS_WIDTH);
  }
}
