package io.phaseway.solver.internal.alternatives;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import java.util.random.RandomGenerator;

/** Random travel times. {@code afterS} is how long after setting off the edge is entered. */
public interface EdgeTimes {
  Network network();

  double meanS(int edge, double afterS);

  double variance(int edge, double meanS);

  /** The third central moment. */
  default double third(int edge, double meanS) {
    return 0;
  }

  /** The number of regimes, by which one edge's time depends on that of the edge before. */
  default int regimes(int edge) {
    return 1;
  }

  /**
   * The chance of the edge's regime after a turn out of regime {@code before}; the turn is -1 at
   * the start.
   */
  default double chance(int edge, int regime, int turn, int before) {
    return 1;
  }

  /** The seconds per unit of {@link #draw}, when the edge has this mean. */
  default double level(int edge, double meanS) {
    return meanS;
  }

  double draw(int edge, int regime, RandomGenerator random);

  /** What no draw is below. */
  default double leastDraw(int edge) {
    return 0;
  }

  /** Whether no time is more than twice its mean. */
  default boolean truncated() {
    return false;
  }

  /** Ramsey's (1) and (14): each typical time, times 1 plus independent noise. */
  record Noise(Network network, double sigma, boolean truncated) implements EdgeTimes {
    private static final double LARGEST = 10;

    public Noise {
      if (!(sigma >= 0 && sigma <= LARGEST)) {
        throw new BadInputException(
            "--noise is a share of each edge's time, 0 to 10, such as 0.2; found " + sigma);
      }
    }

    @Override
    public double meanS(int edge, double afterS) {
      return network.typicalS(edge);
    }

    @Override
    public double variance(int edge, double meanS) {
      return sigma * sigma * meanS * meanS;
    }

    @Override
    public double draw(int edge, int regime, RandomGenerator random) {
      double noise = sigma * random.nextGaussian();
      while (truncated && Math.abs(noise) > 1) {
        noise = sigma * random.nextGaussian();
      }
      return Math.max(0, 1 + noise);
    }
  }

  /** A PH-graph with its correlations, for a vehicle that sets off at an instant. */
  record Model(PhGraph graph, long atMs) implements EdgeTimes {
    @Override
    public Network network() {
      return graph.network();
    }

    @Override
    public double meanS(int edge, double afterS) {
      return graph.meanS(edge, atMs + (long) (1000 * afterS));
    }

    @Override
    public double variance(int edge, double meanS) {
      return Shapes.variance(graph.shape(edge)) * Math.pow(level(edge, meanS), 2);
    }

    @Override
    public double third(int edge, double meanS) {
      Shape shape = graph.shape(edge);
      double mean = shape.mean();
      double third = -mean * (3 * Shapes.variance(shape) + mean * mean);
      for (int regime = 0; regime < shape.regimes(); regime++) {
        third += shape.weight(regime) * shape.moment(regime, 3);
      }
      return third * Math.pow(level(edge, meanS), 3);
    }

    @Override
    public double level(int edge, double meanS) {
      return meanS / graph.shape(edge).mean();
    }

    @Override
    public double leastDraw(int edge) {
      return graph.shape(edge).shift();
    }

    @Override
    public int regimes(int edge) {
      return graph.shape(edge).regimes();
    }

    @Override
    public double chance(int edge, int regime, int turn, int before) {
      double[] transfer = turn < 0 ? null : graph.transfer(turn);
      return transfer == null
          ? graph.shape(edge).weight(regime)
          : transfer[before * regimes(edge) + regime];
    }

    @Override
    public double draw(int edge, int regime, RandomGenerator random) {
      return graph.shape(edge).sample(regime, random);
    }
  }
}
