package io.phaseway.fitting.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhaseType;
import io.phaseway.fitting.internal.model.Shape;
import io.phaseway.fitting.internal.model.Shapes;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;

class MixtureFitterTest {
  private static final HyperErlang SIGNAL =
      new HyperErlang(0.4, new double[] {0.7, 0.3}, new int[] {20, 8}, new double[] {100, 5});

  /** BuTools' best fit with five phases reaches 4.91508, after a long plateau near 4.852. */
  @Test
  void bellcoreGapsAreFittedAsWellAsByTheBestKnownFivePhases() throws IOException {
    Path file = Path.of(System.getProperty("phaseway.data"), "bellcore", "gaps.txt.gz");
    assumeTrue(Files.exists(file), "needs the Bellcore trace at " + file);
    double[] gaps;
    try (BufferedReader in =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      gaps = in.lines().mapToDouble(Double::parseDouble).toArray();
    }
    Sample sample = binned(Arrays.stream(gaps));
    MixtureFitter fitter = new MixtureFitter(2, 3000, 1e-9);
    HyperErlang best =
        Stream.of(new double[] {0.1, 0.5}, new double[] {0.1, 0.9}, new double[] {0.5, 0.9})
            .map(splits -> fitter.fit(sample, 0, splits))
            .max(Comparator.comparingDouble(MixtureFitter.Fit::logLikelihood))
            .orElseThrow()
            .shape();

    assertThat(PhaseType.of(best).order()).isEqualTo(5);
    assertThat(Arrays.stream(gaps).map(gap -> Math.log(density(best, gap))).average().orElseThrow())
        .isGreaterThanOrEqualTo(4.914);
    assertThat(best.weight(1)).isCloseTo(0.85788, within(0.005));
    assertThat(best.rate(1)).isCloseTo(815.72, withinPercentage(1));
  }

  @Test
  void aSignalGetsTwoRegimesAndAFreeRoadOneOfHighOrder() {
    HyperErlang signal = MixtureFitter.EDGES.select(drawn(SIGNAL)).shape();
    HyperErlang free = new HyperErlang(0, new double[] {1}, new int[] {400}, new double[] {400});
    HyperErlang road = MixtureFitter.EDGES.select(drawn(free)).shape();

    assertThat(signal.regimes()).isEqualTo(2);
    assertThat(signal.weight(0)).isCloseTo(0.7, within(0.02));
    assertThat(Shapes.quantile(signal, 0.9))
        .isCloseTo(Shapes.quantile(SIGNAL, 0.9), withinPercentage(3));
    assertThat(road.regimes()).isEqualTo(1);
    assertThat(Math.sqrt(Shapes.variance(road))).isCloseTo(0.05, within(0.004));
  }

  @Test
  void aWarmStartFollowsDataThatHaveMoved() {
    HyperErlang slower =
        new HyperErlang(0.4, new double[] {0.4, 0.6}, new int[] {20, 8}, new double[] {100, 4});

    HyperErlang refitted = MixtureFitter.EDGES.refit(drawn(slower), SIGNAL).shape();

    assertThat(refitted.weight(0)).isCloseTo(0.4, within(0.02));
    assertThat(refitted.moment(1, 1)).isCloseTo(2.4, within(0.05));
  }

  @Test
  void threeMomentsAreMatchedExactly() {
    SplittableRandom random = new SplittableRandom(3);
    for (int round = 0; round < 100; round++) {
      double weight = random.nextDouble(0.5, 0.95);
      int order = random.nextInt(2, 200);
      HyperErlang truth =
          new HyperErlang(
              0.3,
              new double[] {weight, 1 - weight},
              new int[] {order, order},
              new double[] {order, order / random.nextDouble(1.5, 6)});

      HyperErlang matched =
          MomentMatcher.match(moment(truth, 1), moment(truth, 2), moment(truth, 3), drawn(truth));

      for (int k = 1; k <= 3; k++) {
        assertThat(moment(matched, k)).isCloseTo(moment(truth, k), withinPercentage(1e-5));
      }
    }
  }

  private static double moment(Shape shape, int order) {
    return IntStream.range(0, shape.regimes())
        .mapToDouble(r -> shape.weight(r) * shape.moment(r, order))
        .sum();
  }

  private static double density(Shape shape, double x) {
    double density = 0;
    for (int r = 0; r < shape.regimes(); r++) {
      density += shape.weight(r) * Math.exp(shape.logDensity(r, x));
    }
    return density;
  }

  private static Sample drawn(HyperErlang shape) {
    SplittableRandom random = new SplittableRandom(1);
    return binned(
        DoubleStream.generate(
                () -> shape.sample(random.nextDouble() < shape.weight(0) ? 0 : 1, random))
            .limit(5000));
  }

  /** Bins 2% wide, each at the mean of its values. */
  private static Sample binned(DoubleStream values) {
    TreeMap<Long, DoubleSummaryStatistics> bins = new TreeMap<>();
    values.forEach(
        x ->
            bins.computeIfAbsent(
                    Math.round(50 * Math.log(x)), unused -> new DoubleSummaryStatistics())
                .accept(x));
    return new Sample(
        bins.values().stream().mapToDouble(DoubleSummaryStatistics::getAverage).toArray(),
        bins.values().stream().mapToDouble(bin -> (double) bin.getCount()).toArray());
  }
}
