package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.model.Normal;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Stretch;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The time of a route of a few edges, as a mixture with one shifted log-normal part for each
 * sequence of regimes. Over so few edges the time has humps (green light, red light) that a
 * calibration pooled over all roads would smooth away.
 */
final class RegimeForecast implements Forecast {
  static final int MOST_EDGES = 3;

  private static final int HALVINGS = 8;

  private final Stretch stretch;
  private final Forecast plain;
  private final double shiftS;
  private final double[] weights;
  private final double[] centres;
  private final double[] widths;
  private final double meanS;
  private final double sdS;

  private record Part(int regime, double weight, double meanS, double variance) {}

  /**
   * @param meanS the mean, to which all times are scaled
   */
  RegimeForecast(Drive drive, double meanS, Stretch stretch, Forecast plain) {
    this.stretch = stretch;
    double doubt = stretch.doubt();
    PhGraph graph = drive.graph();
    Approach approach = drive.approach();
    this.plain = plain;
    this.meanS = meanS;
    List<Part> parts = ahead(approach);
    double fixedS = 0;
    double reachedS = approach.remainingS();
    int last = approach.edge();
    for (int k = 0; k < drive.route().length; k++) {
      int edge = drive.route()[k];
      int turn = last < 0 ? -1 : graph.network().turn(last, edge);
      Shape shape = graph.shape(edge);
      double level = drive.level(k, reachedS);
      parts = drive(parts, turn < 0 ? null : graph.transfer(turn), shape, level);
      fixedS += level * shape.shift();
      reachedS += level * shape.mean();
      last = edge;
    }
    double scale = meanS / parts.stream().mapToDouble(part -> part.weight * part.meanS).sum();
    shiftS = scale * fixedS;
    sdS = Math.sqrt(Math.pow(scale * plain.sdS(), 2) + doubt);
    weights = new double[parts.size()];
    centres = new double[weights.length];
    widths = new double[weights.length];
    for (int k = 0; k < weights.length; k++) {
      Part part = parts.get(k);
      double aboveS = Math.max(1e-9, scale * part.meanS - shiftS);
      double logVariance =
          Math.log1p((scale * scale * part.variance + doubt) / (aboveS * aboveS)) + 1e-9;
      weights[k] = part.weight;
      centres[k] = Math.log(aboveS) - logVariance / 2;
      widths[k] = Math.sqrt(logVariance);
    }
  }

  @Override
  public double meanS() {
    return meanS;
  }

  @Override
  public double sdS() {
    return sdS;
  }

  @Override
  public double probability(double budgetS) {
    return budgetS <= shiftS ? 0 : Math.min(1, below(Math.log(budgetS - shiftS)));
  }

  @Override
  public double quantile(double probability) {
    return atScore(Normal.score(probability));
  }

  @Override
  public double atScore(double score) {
    double probability = Normal.cdf(score);
    // The mixture's quantile lies among those of its parts.
    double low = Double.POSITIVE_INFINITY;
    double high = Double.NEGATIVE_INFINITY;
    for (int k = 0; k < weights.length; k++) {
      low = Math.min(low, centres[k] + score * widths[k]);
      high = Math.max(high, centres[k] + score * widths[k]);
    }
    for (int round = 0; round < HALVINGS && low < high; round++) {
      double middle = (low + high) / 2;
      if (below(middle) < probability) {
        low = middle;
      } else {
        high = middle;
      }
    }
    double under = probability - below(low);
    double over = below(high) - probability;
    double share = under > 0 && over > 0 ? under / (under + over) : under > 0 ? 1 : 0;
    return shiftS + Math.exp(low + share * (high - low));
  }

  @Override
  public Forecast plain() {
    return plain;
  }

  @Override
  public Stretch stretch() {
    return stretch;
  }

  private double below(double logS) {
    double total = 0;
    for (int k = 0; k < weights.length; k++) {
      total += weights[k] * Normal.cdf((logS - centres[k]) / widths[k]);
    }
    return total;
  }

  /** The time to the junction, by regime. */
  private static List<Part> ahead(Approach approach) {
    List<Part> parts = new ArrayList<>();
    for (int regime = 0; regime < approach.belief().length; regime++) {
      double weight = 0;
      double first = 0;
      double second = 0;
      for (int c = 0; c < approach.masses().length; c++) {
        double mass = approach.regimes()[c] == regime ? approach.masses()[c] : 0;
        weight += mass;
        first += mass * approach.seconds()[c];
        second += mass * approach.seconds()[c] * approach.seconds()[c];
      }
      if (weight > 0) {
        parts.add(
            new Part(
                regime,
                weight,
                first / weight,
                Math.max(0, second / weight - Math.pow(first / weight, 2))));
      }
    }
    return parts;
  }

  private static List<Part> drive(
      List<Part> parts, double @Nullable [] transfer, Shape shape, double level) {
    List<Part> longer = new ArrayList<>(parts.size() * shape.regimes());
    for (int y = 0; y < shape.regimes(); y++) {
      double mean = level * shape.moment(y, 1);
      double variance = level * level * shape.moment(y, 2) - mean * mean;
      for (Part part : parts) {
        double chance =
            transfer == null ? shape.weight(y) : transfer[part.regime * shape.regimes() + y];
        longer.add(new Part(y, part.weight * chance, part.meanS + mean, part.variance + variance));
      }
    }
    return longer;
  }
}
