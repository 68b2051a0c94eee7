package io.phaseway.solver.internal.lattice;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhaseShape;
import io.phaseway.fitting.internal.model.Shape;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * A shape as weighted points, in units of the level, each with the class of time that it falls in.
 *
 * <p>A vehicle never sees its regime, only its time. The classes are what a solver lets it know:
 * times are grouped by the regime that they suggest, from surely the fastest to surely the slowest.
 */
public final class DiscreteShape {
  public static final int CLASSES = 6;

  private static final int CACHED_POINTS = 1 << 21;

  /**
   * One slot for each hash of a shape, overwritten on collision. A general cache took two thirds of
   * a large solve. Races are harmless, since discrete shapes are immutable.
   */
  private static final Map<Resolution, @Nullable DiscreteShape[]> CACHES =
      new EnumMap<>(Resolution.class);

  private static final Map<Resolution, double[]> MASSES = new EnumMap<>(Resolution.class);

  static {
    for (Resolution resolution : Resolution.values()) {
      MASSES.put(resolution, resolution.masses());
      CACHES.put(
          resolution,
          new DiscreteShape[Integer.highestOneBit(CACHED_POINTS / resolution.points())]);
    }
  }

  private final Shape source;
  private final int regimes;
  private final int points;
  private final double[] masses;
  private final float[] times;
  private final byte[] classes;
  private final float[] classGivenRegime;

  private DiscreteShape(Shape shape, Resolution resolution) {
    source = shape;
    regimes = shape.regimes();
    points = resolution.points();
    masses = Objects.requireNonNull(MASSES.get(resolution));
    times = new float[regimes * points];
    classes = new byte[regimes * points];
    classGivenRegime = new float[CLASSES * regimes];
    double[] slowness = slowness(shape);
    if (shape instanceof HyperErlang mixture) {
      fill(mixture, resolution, slowness);
    } else {
      fill((PhaseShape) shape, resolution, slowness);
    }
  }

  private void fill(HyperErlang shape, Resolution resolution, double[] slowness) {
    double[] logWeights = new double[regimes];
    Arrays.setAll(logWeights, r -> Math.log(shape.weight(r)));
    double[] scratch = new double[regimes];
    for (int r = 0; r < regimes; r++) {
      double[] means = Slices.of(shape, r, resolution);
      for (int a = 0; a < points; a++) {
        double time = shape.shift() + means[a];
        set(r, a, time, regimes == 1 ? 0 : classOf(shape, time, slowness, logWeights, scratch));
      }
    }
  }

  /** A general density is costly, so the class of a time is that of its cell. */
  private void fill(PhaseShape shape, Resolution resolution, double[] slowness) {
    double[] bounds = Slices.bounds(shape, resolution);
    double[][] cells = shape.cellMasses(bounds);
    double[] mass = new double[bounds.length];
    double[] slow = new double[bounds.length];
    for (int r = 0; r < regimes; r++) {
      add(mass, shape.weight(r), cells[r]);
      add(slow, shape.weight(r) * slowness[r], cells[r]);
    }
    for (int r = 0; r < regimes; r++) {
      double[] means = Slices.means(bounds, cells[r], masses, shape.moment(r, 1) - shape.shift());
      for (int a = 0, c = 0; a < points; a++) {
        while (c + 2 < bounds.length && bounds[c + 1] < means[a]) {
          c++;
        }
        set(r, a, shape.shift() + means[a], classOf(slow[c], mass[c]));
      }
    }
  }

  private static void add(double[] sums, double weight, double[] values) {
    for (int k = 0; k < values.length; k++) {
      sums[k] += weight * values[k];
    }
  }

  private void set(int regime, int point, double time, int timeClass) {
    times[regime * points + point] = (float) time;
    classes[regime * points + point] = (byte) timeClass;
    classGivenRegime[timeClass * regimes + regime] += (float) masses[point];
  }

  public static DiscreteShape of(Shape shape, Resolution resolution) {
    @Nullable DiscreteShape[] cache = Objects.requireNonNull(CACHES.get(resolution));
    int slot = System.identityHashCode(shape) & (cache.length - 1);
    DiscreteShape discrete = cache[slot];
    if (discrete == null || !discrete.source.equals(shape)) {
      discrete = new DiscreteShape(shape, resolution);
      cache[slot] = discrete;
    }
    return discrete;
  }

  /** Each regime's rank by mean, scaled to run from 0 to 1. */
  private static double[] slowness(Shape shape) {
    double[] ranks = new double[shape.regimes()];
    for (int r = 0; r < ranks.length; r++) {
      for (int other = 0; other < ranks.length; other++) {
        ranks[r] += shape.moment(other, 1) < shape.moment(r, 1) ? 1.0 / (ranks.length - 1) : 0;
      }
    }
    return ranks;
  }

  private static int classOf(
      Shape shape, double time, double[] slowness, double[] logWeights, double[] logs) {
    double top = Double.NEGATIVE_INFINITY;
    for (int r = 0; r < logs.length; r++) {
      logs[r] = logWeights[r] + shape.logDensity(r, time);
      top = Math.max(top, logs[r]);
    }
    double total = 0;
    double sum = 0;
    for (int r = 0; r < logs.length; r++) {
      double share = Math.exp(logs[r] - top);
      total += share;
      sum += share * slowness[r];
    }
    return classOf(sum, total);
  }

  private static int classOf(double slowness, double weight) {
    return weight > 0 ? Math.min(CLASSES - 1, (int) (CLASSES * slowness / weight)) : 0;
  }

  /** The number of points of each regime. They ascend in time. */
  public int points() {
    return points;
  }

  public double time(int regime, int point) {
    return times[regime * points + point];
  }

  /** The point's probability within its regime. */
  public double mass(int point) {
    return masses[point];
  }

  public int timeClass(int regime, int point) {
    return classes[regime * points + point];
  }

  /** The chance that a time drawn from the regime falls in the class. */
  public float chanceOfClass(int timeClass, int regime) {
    return classGivenRegime[timeClass * regimes + regime];
  }
}
