package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.solver.internal.lattice.DiscreteShape;
import io.phaseway.solver.internal.lattice.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * The choice at the end of one edge. For each class of the time just seen and each budget it takes
 * the turn that is best for the regimes which that class suggests, and gives that turn's on-time
 * chance under each true regime.
 */
final class TurnChoice implements Convolution.Onward {
  private static final float[] ARRIVED = {1};

  private final Rows entering = new Rows();
  private final Rows onward = new Rows();
  private final Rows chosen = new Rows();
  private final Rows scratch = new Rows();
  private int options;
  private int regimes;
  private int low;
  private int length;
  private boolean correlated;

  /** Starts on an edge whose turns' curves all lie within the given cells. */
  void begin(int regimeCount, int lowCell, int highCell) {
    regimes = regimeCount;
    low = lowCell;
    length = Math.min(Convolution.MOST_CELLS, highCell - lowCell);
    options = 0;
    correlated = false;
  }

  /** Adds a turn: its curve for each regime of this edge. */
  void add(Band band, Shape next, double @Nullable [] transfer) {
    int count = next.regimes();
    for (int y = 0; y < count; y++) {
      band.copyTo(y, low, length, entering.get(y, length));
    }
    for (int x = 0; x < regimes; x++) {
      float[] row = onward.get(options * regimes + x, length);
      if (transfer == null && x > 0) {
        System.arraycopy(option(options, 0), 0, row, 0, length);
        continue;
      }
      for (int y = 0; y < count; y++) {
        accumulate(
            row,
            y == 0,
            transfer == null ? next.weight(y) : transfer[x * count + y],
            entering.get(y, length));
      }
    }
    correlated |= transfer != null;
    options++;
  }

  /**
   * Chooses among the turns added. Classes matter only if the regime tells something about one of
   * them.
   */
  void choose(Shape shape, DiscreteShape discrete) {
    for (int timeClass = 0;
        options > 1 && timeClass < (correlated ? DiscreteShape.CLASSES : 1);
        timeClass++) {
      boolean occurs = !correlated;
      for (int x = 0; x < regimes; x++) {
        occurs |= discrete.chanceOfClass(timeClass, x) > 0;
      }
      if (occurs) {
        chooseFor(timeClass, shape, discrete);
      }
    }
  }

  private void chooseFor(int timeClass, Shape shape, DiscreteShape discrete) {
    float[] best = scratch.get(0, length);
    float[] rival = scratch.get(1, length);
    float[] mask = scratch.get(2, length);
    for (int option = 0; option < options; option++) {
      boolean first = true;
      for (int x = 0; x < regimes; x++) {
        if (seen(discrete, timeClass, x)) {
          // A regime of weight 0 can still be entered by a transfer, so it keeps a faint voice.
          double weight =
              correlated ? (shape.weight(x) + 1e-6) * discrete.chanceOfClass(timeClass, x) : 1;
          accumulate(option == 0 ? best : rival, first, weight, option(option, x));
          first = false;
        }
      }
      if (option > 0) {
        Vectors.contest(best, rival, mask, length);
      }
      for (int x = 0; x < regimes; x++) {
        if (seen(discrete, timeClass, x)) {
          float[] row = chosen.get(timeClass * regimes + x, length);
          if (option == 0) {
            System.arraycopy(option(0, x), 0, row, 0, length);
          } else {
            Vectors.blend(row, option(option, x), mask, length);
          }
        }
      }
    }
  }

  private boolean seen(DiscreteShape discrete, int timeClass, int regime) {
    return correlated ? discrete.chanceOfClass(timeClass, regime) > 0 : regime == 0;
  }

  private void accumulate(float[] sum, boolean first, double weight, float[] row) {
    if (first) {
      Vectors.scale(sum, (float) weight, row, length);
    } else if (weight > 0) {
      Vectors.addScaled(sum, (float) weight, row, length);
    }
  }

  private float[] option(int option, int regime) {
    return onward.get(option * regimes + regime, length);
  }

  @Override
  public int low() {
    return low;
  }

  @Override
  public int length() {
    return length;
  }

  @Override
  public int group(int timeClass) {
    return options > 1 && correlated ? timeClass : 0;
  }

  @Override
  public float[] curve(int group, int regime) {
    if (options <= 1) {
      return options == 0 ? ARRIVED : option(0, regime);
    }
    return chosen.get(correlated ? group * regimes + regime : 0, length);
  }
}
