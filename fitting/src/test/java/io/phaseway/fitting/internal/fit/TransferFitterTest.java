package io.phaseway.fitting.internal.fit;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.Shapes;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** The two edges of Buchholz and Felko's Example 1, with each branch as one regime. */
class TransferFitterTest {
  private static final double[] EXIT_RATES = {0.657, 0.721, 3.429, 4.717};
  private static final HyperErlang FIRST =
      new HyperErlang(
          0, new double[] {0.4148, 0.1958, 0.1851, 0.2043}, new int[] {1, 1, 1, 1}, EXIT_RATES);
  private static final HyperErlang SECOND =
      new HyperErlang(
          0,
          new double[] {0.5206, 0.3858, 0.0936},
          new int[] {1, 1, 2},
          new double[] {0.724, 3.534, 1.085});
  private static final double[] X = {
    0.508965, 0, 0.148109, 0.348646, 0.372924, 0, 0, 3.429212, 0, 2.418297, 2.299020, 0
  };
  private static final double[] TRANSFER =
      IntStream.range(0, X.length)
          .mapToDouble(k -> X[k] / Arrays.stream(X, k - k % 3, k - k % 3 + 3).sum())
          .toArray();

  @Test
  void thePapersMatrixHasTheKnownCorrelationAndJointMoment() {
    assertThat(Shapes.correlation(FIRST, TRANSFER, SECOND)).isCloseTo(0.1295, within(3e-4));
    assertThat(jointMoment(TRANSFER, 1, 1)).isCloseTo(1.211, within(1e-3));
  }

  @Test
  void jointMomentsLeadBackToItsCorrelation() {
    double[] apart = IntStream.range(0, X.length).mapToDouble(k -> SECOND.weight(k % 3)).toArray();
    double[][] excess = new double[2][2];
    for (int k = 0; k < 4; k++) {
      excess[k / 2][k % 2] =
          jointMoment(TRANSFER, k / 2 + 1, k % 2 + 1) / jointMoment(apart, k / 2 + 1, k % 2 + 1);
    }

    double[] fitted = TransferFitter.byMoments(FIRST, SECOND, excess, 14_300, 0);

    assertThat(Shapes.correlation(FIRST, fitted, SECOND)).isCloseTo(0.1295, within(0.003));
    assertKeepsMarginals(fitted);
  }

  @Test
  void emOnSampledPairsLeadsBackToItsCorrelation() {
    SplittableRandom random = new SplittableRandom(1);
    double[][] counts = new double[24][24];
    for (int cell = 0; cell < X.length; cell++) {
      for (long left = Math.round(100_000 * FIRST.weight(cell / 3) * TRANSFER[cell]);
          left > 0;
          left--) {
        counts[classOf(FIRST.sample(cell / 3, random))][classOf(SECOND.sample(cell % 3, random))]++;
      }
    }

    double[] fitted =
        TransferFitter.byLikelihood(new RankedShape(FIRST), new RankedShape(SECOND), counts, 0.1);

    assertThat(Shapes.correlation(FIRST, fitted, SECOND)).isCloseTo(0.1295, within(0.02));
    assertKeepsMarginals(fitted);
  }

  @Test
  void momentsThatNoMatrixCanReachStillKeepTheMarginals() {
    for (double excess : new double[] {0.01, 50}) {
      double[][] moments = {{excess, excess}, {excess, excess}};
      assertKeepsMarginals(TransferFitter.byMoments(FIRST, SECOND, moments, 1000, 0.1));
    }
  }

  private static int classOf(double time) {
    return (int) Math.max(0, Math.min(23, Math.log(time) / 0.28 + 15));
  }

  private static double jointMoment(double[] transfer, int k, int l) {
    return IntStream.range(0, transfer.length)
        .mapToDouble(
            c ->
                FIRST.weight(c / 3)
                    * transfer[c]
                    * FIRST.moment(c / 3, k)
                    * SECOND.moment(c % 3, l))
        .sum();
  }

  private static void assertKeepsMarginals(double[] transfer) {
    double[] rows = new double[4];
    double[] entering = new double[3];
    for (int cell = 0; cell < transfer.length; cell++) {
      assertThat(transfer[cell]).isNotNegative();
      rows[cell / 3] += transfer[cell];
      entering[cell % 3] += FIRST.weight(cell / 3) * transfer[cell];
    }
    assertThat(rows).containsExactly(new double[] {1, 1, 1, 1}, within(1e-9));
    assertThat(entering).containsExactly(new double[] {0.5206, 0.3858, 0.0936}, within(1e-9));
  }
}
