package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.fit.Sample;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ShapeStats;
import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What the model holds about one edge, in seconds, for a vehicle that enters it at one instant.
 *
 * @param observations the plain count of finished traversals
 * @param usualMeanS the mean without the live correction
 * @param delay the mean over the usual mean
 * @param quantilesS the 19 quantiles 0.05 to 0.95
 * @param histogram the observed times, scaled to the present level, beside the fit
 */
public record EdgeReport(
    String edge,
    String from,
    String to,
    long observations,
    double meanS,
    double sdS,
    double usualMeanS,
    double delay,
    List<Double> quantilesS,
    List<Regime> regimes,
    List<Next> next,
    List<Bin> histogram,
    Profile profile) {

  /** One branch of the mixture, the fixed delay included. */
  public record Regime(double probability, double meanS, double sdS) {}

  /** An edge that may follow, and the correlation of the two times. */
  public record Next(String edge, double correlation) {}

  /** A range of times, with the observed and the fitted density per second. */
  public record Bin(double fromS, double toS, double observed, double fitted) {}

  /** The usual mean in each step of the day, from local midnight. */
  public record Profile(int stepS, List<Double> weekdayMeanS, List<Double> weekendMeanS) {}

  public static EdgeReport of(LearnedGraph graph, int edge, long atMs) {
    Network network = graph.network();
    Shape shape = graph.shape(edge);
    double level = graph.level(edge, atMs);
    List<Regime> regimes = new ArrayList<>();
    for (int r = 0; r < shape.regimes(); r++) {
      double mean = shape.moment(r, 1);
      regimes.add(
          new Regime(
              shape.weight(r), level * mean, level * Math.sqrt(shape.moment(r, 2) - mean * mean)));
    }
    List<Next> next = new ArrayList<>();
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      int to = network.turnTo(turn);
      next.add(
          new Next(
              network.edgeId(to),
              Shapes.correlation(shape, graph.transfer(turn), graph.shape(to))));
    }
    double delay = graph.delay(edge, atMs);
    return new EdgeReport(
        network.edgeId(edge),
        network.nodeId(network.from(edge)),
        network.nodeId(network.to(edge)),
        graph.observations(edge),
        level * shape.mean(),
        level * Math.sqrt(Shapes.variance(shape)),
        level * shape.mean() / delay,
        delay,
        IntStream.range(1, 20).mapToObj(k -> level * Shapes.quantile(shape, k / 20.0)).toList(),
        regimes,
        next,
        histogram(graph.driven(edge), shape, level),
        new Profile(
            DayClock.SLOT_MS / 1000, day(graph, edge, 0), day(graph, edge, DayClock.PER_DAY)));
  }

  private static List<Double> day(LearnedGraph graph, int edge, int firstSlot) {
    return IntStream.range(0, DayClock.PER_DAY)
        .mapToObj(k -> graph.usualS(edge, firstSlot + k))
        .toList();
  }

  private static List<Bin> histogram(@Nullable EdgeRecord record, Shape shape, double level) {
    List<Bin> bins = new ArrayList<>();
    if (record == null || record.ratios().weight() == 0) {
      return bins;
    }
    Sample sample = record.ratios().sample();
    double[] values = sample.values();
    double total = sample.total();
    double mean = record.ratios().moment(1);
    double growth = Math.pow(ShapeStats.halfWidth(), 2);
    double low = values[0] / ShapeStats.halfWidth();
    for (int k = 0; k < values.length; low *= growth) {
      double from = low / mean;
      double to = from * growth;
      double observed = values[k] < low * growth ? sample.weights()[k++] / total : 0;
      double fitted = Shapes.cdf(shape, to) - Shapes.cdf(shape, from);
      double widthS = level * (to - from);
      bins.add(new Bin(level * from, level * to, observed / widthS, fitted / widthS));
    }
    return bins;
  }
}
