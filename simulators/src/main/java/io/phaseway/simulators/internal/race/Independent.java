package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.network.internal.graph.Network;
import org.jspecify.annotations.Nullable;

/** A model's edges with nothing that ties them: no transfers, no pace, no calibration. */
record Independent(PhGraph model) implements PhGraph {
  @Override
  public Network network() {
    return model.network();
  }

  @Override
  public Shape shape(int edge) {
    return model.shape(edge);
  }

  @Override
  public double level(int edge, long atMs) {
    return model.level(edge, atMs);
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return null;
  }

  @Override
  public double turnS(int turn, double beforeS, double afterS) {
    return model.turnS(turn, beforeS, afterS);
  }

  @Override
  public long asOfMs() {
    return model.asOfMs();
  }
}
