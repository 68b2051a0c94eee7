package io.phaseway.fitting.internal.model;

import io.phaseway.network.internal.graph.Network;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A PH-graph as the paper writes it: general phase-type times, and transfer matrices in rates. */
public final class WrittenGraph implements PhGraph {
  private final List<PhaseShape> shapes;

  private final FixedGraph regimes;

  /** Takes a shape for each edge in order, and H by turn number for each dependent turn. */
  public WrittenGraph(Network network, List<PhaseShape> shapes, Map<Integer, double[][]> rates) {
    this(network, shapes, rates, Map.of());
  }

  /** The same, with the seconds that some turns add. */
  public WrittenGraph(
      Network network,
      List<PhaseShape> shapes,
      Map<Integer, double[][]> rates,
      Map<Integer, Double> turnsS) {
    this.shapes = List.copyOf(shapes);

    FixedGraph.Builder builder = FixedGraph.on(network);
    for (int edge = 0; edge < shapes.size(); edge++) {
      builder.shape(edge, shapes.get(edge));
    }
    rates.forEach(
        (turn, matrix) ->
            builder.transfer(
                turn,
                shapes
                    .get(network.turnFrom(turn))
                    .transferTo(shapes.get(network.turnTo(turn)), matrix)));
    turnsS.forEach(builder::turnS);
    regimes = builder.build();
  }

  /** The edge's time without its fixed delay, which is {@code shape(edge).shift()}. */
  public PhaseType phases(int edge) {
    return shapes.get(edge).phases();
  }

  @Override
  public Network network() {
    return regimes.network();
  }

  @Override
  public PhaseShape shape(int edge) {
    return shapes.get(edge);
  }

  @Override
  public double level(int edge, long atMs) {
    return 1;
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return regimes.transfer(turn);
  }

  @Override
  public double turnS(int turn, double beforeS, double afterS) {
    return regimes.turnS(turn, beforeS, afterS);
  }

  @Override
  public long asOfMs() {
    return 0;
  }
}
