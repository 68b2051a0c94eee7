package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Resolution;
import io.phaseway.solver.internal.lattice.Vectors;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A route's distribution under the PH-graph itself, Buchholz and Felko's (14), by convolving the
 * edges regime by regime on a lattice of 1/200 of the route's deviation. Within 0.001 of the exact
 * value, at a cost of milliseconds an edge.
 */
final class ConvolvedForecast implements Forecast {
  private static final int FINE_EDGES = 12;
  private static final int MOST_CELLS = 1 << 16;
  private static final float NEGLIGIBLE = 1e-9f;

  private final RouteMoments moments;
  private final double stepS;
  private final double[] cumulative;
  private double originS;

  ConvolvedForecast(Drive drive) {
    PhGraph graph = drive.graph();
    Approach approach = drive.approach();
    int[] route = drive.route();
    moments = RouteMoments.of(drive);
    stepS = Math.max(sdS() / 200, 1e-9);
    float[][] mass =
        new float[approach.belief().length]
            [cells(Arrays.stream(approach.seconds()).max().orElse(0))];
    for (int c = 0; c < approach.masses().length; c++) {
      deposit(mass[approach.regimes()[c]], approach.seconds()[c], approach.masses()[c]);
    }
    Approach before = approach;
    double reachedS = approach.remainingS();
    double beforeS = 0;
    for (int k = 0; k < route.length; k++) {
      int edge = route[k];
      Shape shape = graph.shape(edge);
      DiscreteShape discrete =
          DiscreteShape.of(shape, route.length <= FINE_EDGES ? Resolution.FINE : Resolution.MEDIUM);
      double level = drive.level(k, reachedS);
      mass = trim(drive(mass, before.transfer(graph, edge), shape, discrete, level));
      double turnS = drive.turnS(k, beforeS, level * shape.mean());
      beforeS = level * shape.mean();
      originS += turnS;
      reachedS += beforeS + turnS;
      before = Approach.at(edge, new double[shape.regimes()]);
    }
    cumulative = new double[mass[0].length + 1];
    for (int k = 1; k < cumulative.length; k++) {
      cumulative[k] = cumulative[k - 1];
      for (float[] regime : mass) {
        cumulative[k] += regime[k - 1];
      }
    }
    double total = cumulative[cumulative.length - 1];
    Arrays.setAll(cumulative, k -> cumulative[k] / total);
  }

  private float[][] drive(
      float[][] mass,
      double @Nullable [] transfer,
      Shape shape,
      DiscreteShape discrete,
      double level) {
    double longest = 0;
    for (int y = 0; y < shape.regimes(); y++) {
      longest = Math.max(longest, discrete.time(y, discrete.points() - 1) - shape.shift());
    }
    int n = mass[0].length;
    float[] kernel = new float[cells(level * longest)];
    float[] entering = new float[n];
    float[] scratch = new float[n + kernel.length];
    float[][] out = new float[shape.regimes()][scratch.length];
    for (int y = 0; y < out.length; y++) {
      Arrays.fill(entering, 0);
      for (int x = 0; x < mass.length; x++) {
        Vectors.addScaled(
            entering,
            (float) (transfer == null ? shape.weight(y) : transfer[x * out.length + y]),
            mass[x],
            n);
      }
      Arrays.fill(kernel, 0);
      for (int a = 0; a < discrete.points(); a++) {
        deposit(kernel, level * (discrete.time(y, a) - shape.shift()), discrete.mass(a));
      }
      for (int k = 0; k < kernel.length; k++) {
        if (kernel[k] > 0) {
          Vectors.addShifted(out[y], k, kernel[k], entering, n, scratch);
        }
      }
    }
    originS += level * shape.shift();
    return out;
  }

  private float[][] trim(float[][] mass) {
    int low = 0;
    int high = mass[0].length;
    while (low < high - 1 && negligible(mass, low)) {
      low++;
    }
    while (high > low + 1 && negligible(mass, high - 1)) {
      high--;
    }
    for (int r = 0; r < mass.length; r++) {
      mass[r] = Arrays.copyOfRange(mass[r], low, high);
    }
    originS += low * stepS;
    return mass;
  }

  private static boolean negligible(float[][] mass, int cell) {
    for (float[] regime : mass) {
      if (regime[cell] > NEGLIGIBLE) {
        return false;
      }
    }
    return true;
  }

  private int cells(double seconds) {
    return (int) Math.min(MOST_CELLS, seconds / stepS + 3);
  }

  /** Splits the mass between the two nearest cells, which keeps its mean. */
  private void deposit(float[] cells, double seconds, double mass) {
    double position = Math.max(0, Math.min(cells.length - 2, seconds / stepS));
    int cell = (int) position;
    cells[cell] += (float) (mass * (cell + 1 - position));
    cells[cell + 1] += (float) (mass * (position - cell));
  }

  @Override
  public double meanS() {
    return moments.meanS();
  }

  @Override
  public double sdS() {
    return Math.sqrt(moments.variance());
  }

  @Override
  public double probability(double budgetS) {
    double position = (budgetS - originS) / stepS + 0.5;
    if (budgetS <= originS || position >= cumulative.length - 1) {
      return budgetS <= originS ? 0 : 1;
    }
    int cell = (int) position;
    return cumulative[cell] + (position - cell) * (cumulative[cell + 1] - cumulative[cell]);
  }

  @Override
  public double quantile(double probability) {
    int found = Arrays.binarySearch(cumulative, probability);
    int above = Math.max(1, Math.min(cumulative.length - 1, found < 0 ? -found - 1 : found));
    double rise = cumulative[above] - cumulative[above - 1];
    double position = above - 1 + (rise > 0 ? (probability - cumulative[above - 1]) / rise : 0);
    return originS + stepS * Math.max(0, position - 0.5);
  }
}
