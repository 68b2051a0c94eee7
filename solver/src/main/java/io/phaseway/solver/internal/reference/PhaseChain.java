package io.phaseway.solver.internal.reference;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhaseShape;
import io.phaseway.fitting.internal.model.PhaseType;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.BadInputException;
import io.phaseway.solver.internal.policy.Corridor;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * A corridor as the paper's decision process. A state is an edge and one of its phases, and on
 * leaving a phase that ends the edge a turn is chosen.
 */
public final class PhaseChain {
  static final int MOST_STATES = 20_000_000;

  private final Corridor corridor;
  private final Edge[] edges;

  /**
   * One edge's phases, in units of its level.
   *
   * @param entries by regime, the phase in which it begins
   * @param endings by phase, a regime that ends there, or -1
   */
  record Edge(PhaseType phases, int[] entries, int[] endings) {
    static Edge of(Shape shape) {
      int[] entries = new int[shape.regimes()];
      PhaseType phases =
          shape instanceof PhaseShape general
              ? general.phases()
              : PhaseType.of((HyperErlang) shape);
      int[] endings = new int[phases.order()];
      Arrays.fill(endings, -1);
      int first = 0;
      for (int r = 0; r < entries.length; r++) {
        if (shape instanceof PhaseShape general) {
          entries[r] = general.entryPhase(r);
          endings[general.exitPhase(r)] = r;
        } else {
          entries[r] = first;
          first += ((HyperErlang) shape).order(r);
          endings[first - 1] = r;
        }
      }
      return new Edge(phases, entries, endings);
    }
  }

  public PhaseChain(Corridor corridor) {
    this.corridor = corridor;
    edges = new Edge[corridor.size()];
    Map<Shape, Edge> known = new HashMap<>();
    long states = 0;
    for (int index = 0; index < edges.length; index++) {
      edges[index] = known.computeIfAbsent(corridor.shape(index), Edge::of);
      states += edges[index].phases().order();
      if (states > MOST_STATES) {
        throw tooLarge("over " + MOST_STATES + " phases");
      }
    }
  }

  static BadInputException tooLarge(String need) {
    return new BadInputException(
        "the reference solver would need " + need + " for this model; use --solver fast");
  }

  Corridor corridor() {
    return corridor;
  }

  int size() {
    return edges.length;
  }

  Edge edge(int index) {
    return edges[index];
  }

  double shiftS(int index) {
    return corridor.level(index) * corridor.shape(index).shift();
  }

  /** The highest rate at which any phase is left, per second. */
  public double fastestRate() {
    double fastest = 0;
    for (int index = 0; index < size(); index++) {
      PhaseType phases = edges[index].phases();
      for (int x = 0; x < phases.order(); x++) {
        fastest = Math.max(fastest, -phases.rate(x, x) / corridor.level(index));
      }
    }
    return fastest;
  }

  /**
   * The value of taking the turn in a slot after ending in a regime: a row of H, normalised, times
   * the next edge's values.
   */
  double onward(int slot, int regime, double[][] onEntry) {
    int next = corridor.next(slot);
    double[] transfer = corridor.graph().transfer(corridor.turn(slot));
    double[] values = onEntry[next];
    double sum = 0;
    for (int y = 0; y < values.length; y++) {
      sum +=
          values[y]
              * (transfer == null
                  ? corridor.shape(next).weight(y)
                  : transfer[regime * values.length + y]);
    }
    return sum;
  }

  /** Zeros by index and regime. */
  double[][] entryValues() {
    double[][] values = new double[size()][];
    Arrays.setAll(values, index -> new double[edges[index].entries().length]);
    return values;
  }
}
