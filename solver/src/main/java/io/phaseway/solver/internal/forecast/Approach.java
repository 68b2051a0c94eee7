package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * How a vehicle reaches the junction ahead: cases, each a regime of its edge with the seconds still
 * to drive on it, and their probabilities. At the junction itself those seconds are 0.
 *
 * @param edge the edge that leads to the junction, or -1 for a standing start
 * @param belief the probability of each regime of that edge
 */
public record Approach(
    int edge, double[] belief, int[] regimes, double[] seconds, double[] masses) {
  public static final Approach START = at(-1, new double[] {1});

  /** A vehicle at the end of the edge. */
  public static Approach at(int edge, double[] belief) {
    int[] regimes = new int[belief.length];
    Arrays.setAll(regimes, r -> r);
    return new Approach(edge, belief, regimes, new double[belief.length], belief);
  }

  /** The transfer matrix into {@code next}; null where nothing carries over. */
  public double @Nullable [] transfer(PhGraph graph, int next) {
    int turn = edge < 0 ? -1 : graph.network().turn(edge, next);
    return turn < 0 ? null : graph.transfer(turn);
  }

  /**
   * The time of the turn into {@code next}, whose mean is given. A vehicle that is already at the
   * junction has done the waiting that goes before the turn.
   */
  public double turnS(PhGraph graph, int next, double nextS, long atMs) {
    int turn = edge < 0 ? -1 : graph.network().turn(edge, next);
    if (turn < 0) {
      return 0;
    }
    double remainingS = remainingS();
    double beforeS = remainingS > 0 ? graph.meanS(edge, atMs) : 0;
    return Math.max(-0.95 * remainingS, graph.turnS(turn, beforeS, nextS));
  }

  /** The probability of each regime of {@code next} on entering it. */
  public double[] entering(PhGraph graph, int next) {
    Shape shape = graph.shape(next);
    double[] transfer = transfer(graph, next);
    double[] entering = new double[shape.regimes()];
    for (int y = 0; y < entering.length; y++) {
      if (transfer == null) {
        entering[y] = shape.weight(y);
      } else {
        for (int x = 0; x < belief.length; x++) {
          entering[y] += belief[x] * transfer[x * entering.length + y];
        }
      }
    }
    return entering;
  }

  /** The expected time to the junction. */
  public double remainingS() {
    double mean = 0;
    for (int c = 0; c < masses.length; c++) {
      mean += masses[c] * seconds[c];
    }
    return mean;
  }
}
