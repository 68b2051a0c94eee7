package io.phaseway.fitting.internal.model;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A PH-graph whose levels do not change with time, built from shapes and transfer matrices. */
public final class FixedGraph implements PhGraph {
  private final Network network;
  private final Shape[] shapes;
  private final double[] levels;
  private final double[] meansS;
  private final double[] @Nullable [] transfers;

  private final double[] turnsS;

  private FixedGraph(Builder builder) {
    turnsS = builder.turnsS.clone();
    network = builder.network;
    shapes = builder.shapes.clone();
    levels = builder.levels.clone();
    transfers = builder.transfers.clone();
    meansS = new double[levels.length];
    Arrays.setAll(meansS, edge -> levels[edge] * shapes[edge].mean());
  }

  /** Starts with level 1 on every edge and every turn independent. */
  public static Builder on(Network network) {
    return new Builder(network);
  }

  @Override
  public Network network() {
    return network;
  }

  @Override
  public Shape shape(int edge) {
    return shapes[edge];
  }

  @Override
  public double level(int edge, long atMs) {
    return levels[edge];
  }

  @Override
  public double meanS(int edge, long atMs) {
    return meansS[edge];
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return transfers[turn];
  }

  @Override
  public double turnS(int turn, double beforeS, double afterS) {
    return turnsS[turn];
  }

  @Override
  public long asOfMs() {
    return 0;
  }

  /** Every edge needs a shape. Shapes and matrices may be shared between edges. */
  public static final class Builder {
    private final Network network;
    private final Shape[] shapes;
    private final double[] levels;
    private final double[] @Nullable [] transfers;

    private final double[] turnsS;

    private Builder(Network network) {
      turnsS = new double[network.turnCount()];
      this.network = network;
      shapes = new Shape[network.edgeCount()];
      levels = new double[network.edgeCount()];
      transfers = new double[network.turnCount()][];
      Arrays.fill(levels, 1);
    }

    public Builder shape(int edge, Shape shape) {
      shapes[edge] = shape;
      return this;
    }

    public Builder level(int edge, double level) {
      levels[edge] = level;
      return this;
    }

    /** The matrix is laid out as {@link PhGraph#transfer} gives it. */
    public Builder transfer(int turn, double @Nullable [] matrix) {
      transfers[turn] = matrix;
      return this;
    }

    /** A fixed time of 0 or more that taking the turn adds. */
    public Builder turnS(int turn, double seconds) {
      turnsS[turn] = seconds;
      return this;
    }

    public FixedGraph build() {
      for (int edge = 0; edge < shapes.length; edge++) {
        if (shapes[edge] == null) {
          throw new IllegalStateException("edge " + network.edgeId(edge) + " has no shape");
        }
      }
      for (int turn = 0; turn < transfers.length; turn++) {
        double[] matrix = transfers[turn];
        int size =
            shapes[network.turnFrom(turn)].regimes() * shapes[network.turnTo(turn)].regimes();
        if (matrix != null && matrix.length != size) {
          throw new IllegalStateException(
              "turn " + turn + " needs a matrix of " + size + " entries");
        }
      }
      return new FixedGraph(this);
    }
  }
}
