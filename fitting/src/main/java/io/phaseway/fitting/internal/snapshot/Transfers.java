package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.fit.RankedShape;
import io.phaseway.fitting.internal.fit.TransferFitter;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.LearningSettings.Method;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.TurnStats;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The transfer matrices of a live model. They are fitted as a snapshot is made, on the thread that
 * reads the models topic: only there are both shapes of a turn known, since its two edges may be
 * learned on different machines. A turn has a matrix once both of its edges have a fitted shape.
 */
final class Transfers {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;
  private static final double[] INDEPENDENT = {};
  private static final int MOST_RANKED = 2048;

  private final Network network;
  private final LearningSettings settings;
  private final EdgeRecords records;
  private final PagedArray<HyperErlang> shapes;
  private final PagedArray<double[]> matrices;
  private final BitSet unfitted = new BitSet();

  /** Each takes 4 kB, so only those of busy edges are kept. */
  private final Map<HyperErlang, RankedShape> ranked = new HashMap<>();

  Transfers(
      Network network,
      LearningSettings settings,
      EdgeRecords records,
      PagedArray<HyperErlang> shapes) {
    this.network = network;
    this.settings = settings;
    this.records = records;
    this.shapes = shapes;
    matrices = new PagedArray<>(network.turnCount());
  }

  /** Notes which turns an edge's new record touches. */
  void replaced(int edge, @Nullable EdgeRecord old, EdgeRecord record) {
    boolean reshaped = old == null || !Objects.equals(old.fitted(), record.fitted());
    if (reshaped) {
      unfitted.set(network.turnStart(edge), network.turnEnd(edge));
    }
    for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
      int from = network.turnFrom(network.turnIn(k));
      if (reshaped || pairs(old, from) != pairs(record, from)) {
        unfitted.set(network.turnIn(k));
      }
    }
  }

  /** The matrices by turn, for the records as they stand; null or empty where there is none. */
  PagedArray<double[]> fit() {
    for (int turn = unfitted.nextSetBit(0);
        turn >= 0 && settings.transfers();
        turn = unfitted.nextSetBit(turn + 1)) {
      double[] matrix = fit(network.turnFrom(turn), network.turnTo(turn));
      if (matrix.length > 0 || matrices.get(turn) != null) {
        matrices.set(turn, matrix);
      }
    }
    unfitted.clear();
    return matrices.frozen();
  }

  private double[] fit(int from, int to) {
    HyperErlang first = mixture(from);
    HyperErlang second = mixture(to);
    if (first == null || second == null) {
      return INDEPENDENT;
    }
    EdgeRecord record = records.get(to);
    TurnStats pairs = record == null ? null : record.turnFrom(from);
    if (pairs == null || pairs.isEmpty()) {
      return INDEPENDENT;
    }
    double[] matrix =
        settings.method() == Method.MOMENTS
            ? TransferFitter.byMoments(
                first, second, pairs.excessMoments(), pairs.pairs(), TUNING.turnCorrelation())
            : TransferFitter.byLikelihood(
                ranked(first), ranked(second), pairs.counts(), TUNING.turnCorrelation());
    return dependence(first, matrix, second) > TUNING.negligibleDependence() ? matrix : INDEPENDENT;
  }

  private RankedShape ranked(HyperErlang shape) {
    if (ranked.size() >= MOST_RANKED) {
      ranked.clear();
    }
    return ranked.computeIfAbsent(shape, RankedShape::new);
  }

  /** The edge's fitted shape, if it has one with several regimes. */
  private @Nullable HyperErlang mixture(int edge) {
    HyperErlang shape = shapes.get(edge);
    return shape != null && shape.regimes() > 1 ? shape : null;
  }

  private static double pairs(@Nullable EdgeRecord record, int from) {
    TurnStats stats = record == null ? null : record.turnFrom(from);
    return stats == null ? 0 : stats.pairs();
  }

  /** The root of the mean square contingency, which no correlation across the turn can exceed. */
  private static double dependence(Shape first, double[] matrix, Shape second) {
    double total = 0;
    for (int cell = 0; cell < matrix.length; cell++) {
      double weight = second.weight(cell % second.regimes());
      total += first.weight(cell / second.regimes()) * Math.pow(matrix[cell] - weight, 2) / weight;
    }
    return Math.sqrt(total);
  }
}
