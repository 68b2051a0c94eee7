package io.phaseway.solver.internal.alternatives;

import java.util.Arrays;
import java.util.List;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.special.Erf;

/** Ramsey's (5) and (15): a normal time, cut off at {@code reach} either side of its mean. */
record PathTime(double mean, double sd, double reach) {
  private static final double TAIL_DEVIATIONS = 8;
  private static final int CELLS = 2000;

  static PathTime of(RouteSpace space, int[] route) {
    double mean = space.meanS(route);
    double sd = Math.sqrt(Arrays.stream(route).mapToDouble(space::variance).sum());
    boolean cut = space.times.truncated() && mean > 0;
    return new PathTime(
        mean, Math.max(sd, 1e-9 * (1 + mean)), cut ? mean : Double.POSITIVE_INFINITY);
  }

  /** The chance of beating another, independent, time. */
  double beats(PathTime other) {
    return new PathTime(other.mean - mean, Math.hypot(sd, other.sd), reach + other.reach)
        .survival(0);
  }

  double draw(RandomGenerator random) {
    double off = sd * random.nextGaussian();
    while (Math.abs(off) > reach) {
      off = sd * random.nextGaussian();
    }
    return mean + off;
  }

  /**
   * The integral (9): each time's chance of being the least. In every cell the fall of the joint
   * survival is shared out by hazard. Cells shrink toward the top, where any narrow time must lie.
   */
  static double[] chancesOfLeast(List<PathTime> times) {
    double low = times.stream().mapToDouble(t -> t.mean - t.span()).min().orElseThrow();
    double high = times.stream().mapToDouble(t -> t.mean + t.span()).min().orElseThrow();
    double[] chances = new double[times.size()];
    double[] logs = new double[times.size()];
    double[] hazards = new double[times.size()];
    double alive = 1;
    for (int cell = CELLS - 1; cell >= 0 && alive > 1e-12; cell--) {
      double x = high - (high - low) * Math.pow((double) cell / CELLS, 3);
      double total = 0;
      for (int k = 0; k < logs.length; k++) {
        double log = Math.log(Math.max(1e-300, times.get(k).survival(x)));
        hazards[k] = Math.max(0, logs[k] - log);
        logs[k] = log;
        total += hazards[k];
      }
      double fall = -alive * Math.expm1(-total);
      for (int k = 0; total > 0 && k < logs.length; k++) {
        chances[k] += fall * hazards[k] / total;
      }
      alive -= fall;
    }
    return chances;
  }

  private double span() {
    return Math.min(reach, TAIL_DEVIATIONS * sd);
  }

  private double survival(double x) {
    double cut = reach < TAIL_DEVIATIONS * sd ? above(reach) : 0;
    return Math.max(0, Math.min(1, (above(x - mean) - cut) / (1 - 2 * cut)));
  }

  private double above(double off) {
    return Erf.erfc(off / (sd * Math.sqrt(2))) / 2;
  }
}
