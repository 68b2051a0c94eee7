package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Resolution;
import java.util.Arrays;
import java.util.function.Consumer;
import java.util.function.IntToDoubleFunction;

/**
 * What one trip has shown so far: its belief about the regime of the edge last driven, filtered as
 * in Buchholz and Felko's (16) to (18), in log space so that a very long stop cannot underflow.
 */
public final class Tracker {
  /** The share of passages that follow no regime at all: a breakdown, a long halt. */
  private static final double HALTED = 0.005;

  /** A halt's remaining time as a share of its length so far. */
  private static final double HALT_GOES_ON = 0.5;

  private final PaceLog logbook = new PaceLog();
  private int lastEdge = -1;
  private double[] belief = {1};
  private final long vehicleHash;
  private Adherence adherence = Adherence.UNKNOWN;

  /** For a vehicle of which nothing is known. */
  public Tracker() {
    this(0);
  }

  public Tracker(long vehicleHash) {
    this.vehicleHash = vehicleHash;
  }

  /** All that a forecast reads of it, for another thread. The copy has nothing to teach. */
  public Tracker copy() {
    Tracker copy = new Tracker(vehicleHash);
    copy.lastEdge = lastEdge;
    copy.belief = belief;
    copy.adherence = adherence;
    copy.logbook.takePace(logbook);
    return copy;
  }

  public long vehicleHash() {
    return vehicleHash;
  }

  /** Takes in a finished traversal, paused time taken out. */
  public void traversed(PhGraph graph, int edge, long enteredMs, double seconds) {
    Shape shape = graph.shape(edge);
    // A time below the fixed delay has no density; it says that the edge was as fast as can be.
    double floor = shape.shift() + 1e-6 * (shape.mean() - shape.shift());
    double x = Math.max(floor, seconds / graph.level(edge, enteredMs));
    Approach before = last(graph);
    if (graph.calibration() != null) {
      logbook.begin(graph, vehicleHash);
      logbook.add(graph, before, edge, 1, true, enteredMs, seconds);
    }
    belief = posterior(before.entering(graph, edge), r -> shape.logDensity(r, x));
    lastEdge = edge;
  }

  /**
   * Takes in a drive over a share of an edge, or one whose times are guessed. It counts for the
   * trip's time but shows no regime.
   */
  public void drovePart(PhGraph graph, int edge, double share, long enteredMs, double seconds) {
    Approach before = last(graph);
    if (graph.calibration() != null) {
      logbook.begin(graph, vehicleHash);
      logbook.add(graph, before, edge, share, false, enteredMs, seconds);
    }
    belief = before.entering(graph, edge).clone();
    lastEdge = edge;
  }

  /** Takes in time that the trip spent on none of its edges. */
  public void lingered(double seconds) {
    logbook.linger(seconds);
  }

  public boolean hasDriven() {
    return lastEdge >= 0;
  }

  /** The trip's pace so far against the forecast; above 1 is slow. */
  public double pace() {
    return logbook.pace();
  }

  /** The expected time of what the trip has driven. */
  public double pastS() {
    return logbook.pastS();
  }

  /** Takes in how this trip has kept to the advice so far. That is not stored here. */
  public void adhered(Adherence shown) {
    adherence = shown;
  }

  /** How the vehicle has kept to the advice, on this trip and earlier ones. */
  Adherence adherence(PhGraph graph) {
    return adherence.plus(graph.adherence(vehicleHash));
  }

  /** The trip is over, and counts for this {@code adherence}: yields what it teaches. */
  public void finish(long atMs, Adherence whole, Consumer<Lesson> lessons) {
    logbook.finish(vehicleHash, atMs, whole, lessons);
  }

  /** A vehicle at the end of {@code edge}, or at a standing start if that is -1. */
  public Approach atEndOf(PhGraph graph, int edge) {
    if (edge < 0) {
      return Approach.START;
    }
    return edge == lastEdge ? last(graph) : Approach.at(edge, last(graph).entering(graph, edge));
  }

  /**
   * A vehicle on an edge, up to the fraction {@code to} of it. It had driven {@code beforeS} on the
   * edge when it was last seen, at {@code from}, and has driven {@code sinceS} since without being
   * seen at {@code to}.
   */
  public Approach on(
      PhGraph graph, Place from, double to, long atMs, double beforeS, double sinceS) {
    int edge = from.edge();
    double share = to - from.fraction();
    double elapsedS = beforeS + sinceS;
    Shape shape = graph.shape(edge);
    double level = graph.level(edge, atMs - (long) (1000 * elapsedS));
    double[] prior = last(graph).entering(graph, edge);
    DiscreteShape discrete = DiscreteShape.of(shape, Resolution.COARSE);
    int most = prior.length * discrete.points() + 1;
    int[] regimes = new int[most];
    double[] seconds = new double[most];
    double[] masses = new double[most];
    masses[0] = HALTED * Math.pow(1 + elapsedS / (level * shape.mean()), -1.5);
    seconds[0] =
        Math.max(HALT_GOES_ON * (sinceS + share * beforeS), share * level * shape.mean() - sinceS);
    int cases = 1;
    double total = masses[0];
    for (int r = 0; r < prior.length; r++) {
      regimes[0] = shape.moment(r, 1) > shape.moment(regimes[0], 1) ? r : regimes[0];
      for (int a = 0; a < discrete.points(); a++) {
        double wholeS = level * discrete.time(r, a);
        double left = share * wholeS - sinceS;
        if (left > 0 && wholeS > elapsedS) {
          regimes[cases] = r;
          seconds[cases] = left;
          masses[cases] = prior[r] * discrete.mass(a);
          total += masses[cases++];
        }
      }
    }
    double[] now = new double[prior.length];
    for (int c = 0; c < cases; c++) {
      masses[c] /= total;
      now[regimes[c]] += masses[c];
    }
    return new Approach(
        edge,
        now,
        Arrays.copyOf(regimes, cases),
        Arrays.copyOf(seconds, cases),
        Arrays.copyOf(masses, cases));
  }

  public void write(ByteWriter out, Network network) {
    out.edge(network, lastEdge);
    out.count(belief.length);
    for (double probability : belief) {
      out.real(probability);
    }
    logbook.write(out);
  }

  public static Tracker read(ByteReader in, Network network, long vehicleHash) {
    Tracker tracker = new Tracker(vehicleHash);
    tracker.lastEdge = in.edge(network);
    tracker.belief = new double[in.count()];
    Arrays.setAll(tracker.belief, r -> in.real());
    tracker.logbook.read(in, tracker.lastEdge);
    return tracker;
  }

  /** The belief at the end of the last edge; void if a refit has changed that edge's regimes. */
  private Approach last(PhGraph graph) {
    if (lastEdge < 0) {
      return Approach.START;
    }
    boolean valid = belief.length == graph.shape(lastEdge).regimes();
    return Approach.at(lastEdge, valid ? belief : Approach.START.entering(graph, lastEdge));
  }

  private static double[] posterior(double[] prior, IntToDoubleFunction logLikelihood) {
    double[] posterior = new double[prior.length];
    double top = Double.NEGATIVE_INFINITY;
    for (int r = 0; r < prior.length; r++) {
      posterior[r] = Math.log(prior[r]) + logLikelihood.applyAsDouble(r);
      top = Math.max(top, posterior[r]);
    }
    if (!Double.isFinite(top)) {
      return prior;
    }
    double total = 0;
    for (int r = 0; r < prior.length; r++) {
      posterior[r] = Math.exp(posterior[r] - top);
      total += posterior[r];
    }
    for (int r = 0; r < prior.length; r++) {
      posterior[r] /= total;
    }
    return posterior;
  }
}
