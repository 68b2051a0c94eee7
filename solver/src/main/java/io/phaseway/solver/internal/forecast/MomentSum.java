package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Stretch;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The moments of a route's time, added up edge by edge: Buchholz and Felko's (13), in O(regimes²)
 * an edge. A forecast sums the route ahead, and a tracker sums the edges as they are driven, so the
 * calibration learns from the same figures that it later corrects.
 */
final class MomentSum {
  /** How many figures {@link #copyTotals} writes. */
  static final int TOTALS = 7;

  /** Which of them is the sum of the edges' means, without the turns. */
  static final int EDGES_S = 6;

  private static final int MOST_STORED_REGIMES = 16;

  // m[4r + k] = E[(time so far - centre)^k; regime r]; the centre keeps the powers small.
  private double[] m;
  private double[] spare;
  private int regimes;
  private double centre;

  private int lastEdge;
  private double lastMeanS;

  private double edgesS;
  private double doubt;
  private double allDayS;

  MomentSum(Approach approach) {
    centre = approach.remainingS();
    allDayS = centre;
    lastEdge = approach.edge();
    regimes = approach.belief().length;
    m = new double[4 * Math.max(3, regimes)];
    spare = new double[m.length];
    for (int c = 0; c < approach.masses().length; c++) {
      double term = approach.masses()[c];
      for (int k = 0; k < 4; k++) {
        m[4 * approach.regimes()[c] + k] += term;
        term *= approach.seconds()[c] - centre;
      }
    }
  }

  /** A copy, to which other edges can be added. */
  MomentSum(MomentSum other) {
    m = other.m.clone();
    spare = new double[m.length];
    regimes = other.regimes;
    centre = other.centre;
    lastEdge = other.lastEdge;
    lastMeanS = other.lastMeanS;
    edgesS = other.edgesS;
    doubt = other.doubt;
    allDayS = other.allDayS;
  }

  /** Carries on after {@link #write}, from the edge last driven. Third moments are not kept. */
  MomentSum(ByteReader in, int lastEdge) {
    this.lastEdge = lastEdge;
    regimes = in.below(MOST_STORED_REGIMES);
    m = new double[4 * regimes];
    spare = new double[m.length];
    Arrays.setAll(m, k -> k % 4 == 3 ? 0 : in.real());
    centre = in.real();
    lastMeanS = in.real();
    // Version 1 kept the time of the turns apart.
    double turnsS = in.version() == 1 ? in.real() : 0;
    centre += turnsS;
    doubt = in.real();
    allDayS = in.real() + turnsS;
  }

  /** The approach and the first edges of a drive. */
  static MomentSum of(Drive drive, int edges) {
    MomentSum sum = new MomentSum(drive.approach());
    if (sum.centre > 0) {
      sum.doubt = sum.centre * sum.centre * drive.graph().doubt(sum.lastEdge);
    }
    for (int k = 0; k < edges; k++) {
      sum.add(drive, k);
    }
    return sum;
  }

  void write(ByteWriter out) {
    out.count(regimes);
    for (int r = 0; r < regimes; r++) {
      out.real(m[4 * r]).real(m[4 * r + 1]).real(m[4 * r + 2]);
    }
    out.real(centre).real(lastMeanS).real(doubt).real(allDayS);
  }

  /** Lets the next edge be independent if a refit has changed the last one's regimes. */
  void check(PhGraph graph) {
    if (lastEdge >= 0 && graph.shape(lastEdge).regimes() != regimes) {
      lastEdge = -1;
    }
  }

  /** Adds a share of an edge at the level of that share, and the turn into it. */
  void add(PhGraph graph, int edge, double level, double share) {
    int turn = lastEdge < 0 ? -1 : graph.network().turn(lastEdge, edge);
    double meanS = level * graph.shape(edge).mean();
    add(graph, edge, level, share, turn < 0 ? 0 : graph.turnS(turn, lastMeanS, meanS));
  }

  /** Adds a drive's k-th edge, at the level of the moment at which it is expected. */
  void add(Drive drive, int k) {
    int edge = drive.route()[k];
    double level = drive.level(k, centre);
    double meanS = level * drive.graph().shape(edge).mean();
    add(drive.graph(), edge, level, drive.share(k), drive.turnS(k, lastMeanS, meanS));
  }

  private void add(PhGraph graph, int edge, double level, double share, double turnS) {
    Shape shape = graph.shape(edge);
    int turn = lastEdge < 0 ? -1 : graph.network().turn(lastEdge, edge);
    double mean = level * shape.mean();
    if (spare.length < 4 * shape.regimes()) {
      spare = new double[4 * shape.regimes()];
    }
    drive(turn < 0 ? null : graph.transfer(turn), shape, level, mean);
    double[] driven = spare;
    spare = m;
    m = driven;
    regimes = shape.regimes();
    centre += mean + turnS;
    doubt += mean * mean * graph.doubt(edge);
    allDayS += share * graph.allDayS(edge) + turnS;
    edgesS += mean;
    lastMeanS = mean;
    lastEdge = edge;
  }

  void copyTotals(float[] out, int at) {
    RouteMoments plain = moments();
    double[] totals = {
      centre, plain.meanS() - centre, plain.variance(), plain.third(), doubt, allDayS, edgesS
    };
    for (int k = 0; k < TOTALS; k++) {
      out[at + k] = (float) totals[k];
    }
  }

  /** Adds what another sum gained between two copies of its totals. No edge can follow. */
  void addBetween(float[] totals, int from, int to) {
    RouteMoments own = moments();
    double first = own.meanS() - centre + totals[to + 1] - totals[from + 1];
    double variance = Math.max(0, own.variance() + totals[to + 2] - totals[from + 2]);
    double third = own.third() + totals[to + 3] - totals[from + 3];
    regimes = 1;
    m[0] = 1;
    m[1] = first;
    m[2] = variance + first * first;
    m[3] = third + first * (3 * variance + first * first);
    centre += totals[to] - totals[from];
    doubt += totals[to + 4] - totals[from + 4];
    allDayS += totals[to + 5] - totals[from + 5];
  }

  /** The expected time so far, by the means of the edges and turns. */
  double centreS() {
    return centre;
  }

  /** Under the PH-graph alone. */
  RouteMoments moments() {
    double first = sum(1);
    double second = sum(2);
    return new RouteMoments(
        centre + first,
        Math.max(0, second - first * first),
        sum(3) - first * (3 * second - 2 * first * first));
  }

  /** What the calibration goes by. */
  Stretch stretch(
      double novelty,
      double pastS,
      double pace,
      double vehicleLogPace,
      boolean advised,
      Adherence adherence) {
    RouteMoments plain = moments();
    // A turn that saves time can save more than a quiet hour's edge takes.
    double usualS = Math.max(0.05 * plain.meanS(), allDayS);
    return new Stretch(
        plain.meanS(),
        plain.variance(),
        doubt,
        usualS,
        novelty,
        pastS,
        pace,
        vehicleLogPace,
        advised,
        adherence);
  }

  private double sum(int order) {
    double total = 0;
    for (int r = 0; r < regimes; r++) {
      total += m[4 * r + order];
    }
    return total;
  }

  private void drive(double @Nullable [] transfer, Shape shape, double level, double mean) {
    int count = shape.regimes();
    for (int y = 0; y < count; y++) {
      double m0 = 0;
      double m1 = 0;
      double m2 = 0;
      double m3 = 0;
      for (int x = 0; x < regimes; x++) {
        double chance = transfer == null ? shape.weight(y) : transfer[x * count + y];
        m0 += chance * m[4 * x];
        m1 += chance * m[4 * x + 1];
        m2 += chance * m[4 * x + 2];
        m3 += chance * m[4 * x + 3];
      }
      double raw1 = level * shape.moment(y, 1);
      double raw2 = level * level * shape.moment(y, 2);
      double raw3 = level * level * level * shape.moment(y, 3);
      double d1 = raw1 - mean;
      double d2 = raw2 - mean * (2 * raw1 - mean);
      double d3 = raw3 - mean * (3 * raw2 - mean * (3 * raw1 - mean));
      spare[4 * y] = m0;
      spare[4 * y + 1] = m1 + m0 * d1;
      spare[4 * y + 2] = m2 + 2 * m1 * d1 + m0 * d2;
      spare[4 * y + 3] = m3 + 3 * (m2 * d1 + m1 * d2) + m0 * d3;
    }
  }
}
