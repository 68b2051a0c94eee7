package io.phaseway.fitting.internal.model;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PhaseTypeTest {
  private static final PhaseType CYCLIC =
      new PhaseType(
          new double[] {0.7, 0.3, 0}, new double[][] {{-3, 1, 1}, {0.5, -1, 0.2}, {0.1, 0, -0.4}});

  @Test
  void enumeratedPhasesAgreeWithTheMixtureTheyComeFrom() {
    HyperErlang mixture =
        new HyperErlang(0, new double[] {0.8, 0.2}, new int[] {150, 2}, new double[] {15, 0.05});
    PhaseType phases = PhaseType.of(mixture);

    assertThat(phases.order()).isEqualTo(152);
    assertThat(phases.mean()).isCloseTo(0.8 * 10 + 0.2 * 40, within(1e-9));
    for (double x : new double[] {1, 9, 11, 100}) {
      double density =
          0.8 * Math.exp(mixture.logDensity(0, x)) + 0.2 * Math.exp(mixture.logDensity(1, x));
      assertThat(phases.cdf(x)).isCloseTo(Shapes.cdf(mixture, x), within(1e-9));
      assertThat(phases.density(x)).isCloseTo(density, within(1e-9));
    }
  }

  @Test
  void regimesMixBackIntoTheWholeDistribution() {
    PhaseShape shape = new PhaseShape(CYCLIC, 2);

    assertThat(shape.regimes()).isEqualTo(6);
    assertThat(shape.mean()).isCloseTo(2 + CYCLIC.mean(), within(1e-9));
    assertThat(Shapes.variance(shape))
        .isCloseTo(CYCLIC.moment(2) - CYCLIC.mean() * CYCLIC.mean(), within(1e-9));
    assertThat(Shapes.cdf(shape, 3.5)).isCloseTo(CYCLIC.cdf(1.5), within(1e-9));
  }

  @Test
  void samplesFollowTheDistributionOverallAndInEachRegime() {
    SplittableRandom random = new SplittableRandom(1);
    PhaseShape shape = new PhaseShape(CYCLIC, 2);

    assertThat(share(() -> CYCLIC.sample(random) <= 1.5)).isCloseTo(CYCLIC.cdf(1.5), within(0.01));
    for (int regime : IntStream.range(0, shape.regimes()).toArray()) {
      assertThat(share(() -> shape.sample(regime, random) <= 4))
          .isCloseTo(shape.cdf(regime, 4), within(0.01));
    }
  }

  @Test
  void farTailsOfStiffGeneratorsDoNotUnderflow() {
    PhaseShape shape =
        new PhaseShape(
            new PhaseType(new double[] {0.5, 0.5}, new double[][] {{-1000, 0}, {0, -0.01}}), 0);

    assertThat(shape.logSurvival(0, 2400)).isCloseTo(-2.4e6, within(1e-3));
    assertThat(shape.logDensity(1, 2400)).isCloseTo(Math.log(0.01) - 24, within(1e-6));
  }

  private static double share(Supplier<Boolean> event) {
    return Stream.generate(event).limit(30_000).filter(hit -> hit).count() / 30_000.0;
  }
}
