package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.MeanRange;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** A graph in which some edges have a given time in seconds, independent of all others. */
record PricedGraph(PhGraph base, IntFunction<@Nullable Shape> prices) implements PhGraph {
  @Override
  public Network network() {
    return base.network();
  }

  @Override
  public Shape shape(int edge) {
    Shape price = prices.apply(edge);
    return price == null ? base.shape(edge) : price;
  }

  @Override
  public double level(int edge, long atMs) {
    return given(edge) ? 1 : base.level(edge, atMs);
  }

  @Override
  public double levelKnownAt(int edge, long atMs, long knownMs) {
    return given(edge) ? 1 : base.levelKnownAt(edge, atMs, knownMs);
  }

  @Override
  public double logPace(long vehicleHash) {
    return base.logPace(vehicleHash);
  }

  @Override
  public Adherence adherence(long vehicleHash) {
    return base.adherence(vehicleHash);
  }

  @Override
  public double novelty(long atMs) {
    return base.novelty(atMs);
  }

  @Override
  public double meanS(int edge, long atMs) {
    return given(edge) ? shape(edge).mean() : base.meanS(edge, atMs);
  }

  @Override
  public double allDayS(int edge) {
    return given(edge) ? shape(edge).mean() : base.allDayS(edge);
  }

  @Override
  public double doubt(int edge) {
    return given(edge) ? 0 : base.doubt(edge);
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return touches(turn) ? null : base.transfer(turn);
  }

  @Override
  public double turnS(int turn, double beforeS, double afterS) {
    return touches(turn) ? 0 : base.turnS(turn, beforeS, afterS);
  }

  @Override
  public long asOfMs() {
    return base.asOfMs();
  }

  @Override
  public @Nullable Calibration calibration() {
    return base.calibration();
  }

  @Override
  public MeanRange meanRange(long fromMs, long toMs) {
    MeanRange range = base.meanRange(fromMs, toMs);
    for (double[] meansS : List.of(range.leastS(), range.mostS())) {
      Arrays.setAll(meansS, edge -> given(edge) ? shape(edge).mean() : meansS[edge]);
    }
    return range;
  }

  private boolean given(int edge) {
    return prices.apply(edge) != null;
  }

  private boolean touches(int turn) {
    return given(network().turnFrom(turn)) || given(network().turnTo(turn));
  }
}
