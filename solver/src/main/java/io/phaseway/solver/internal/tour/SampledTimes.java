package io.phaseway.solver.internal.tour;

import io.phaseway.solver.internal.forecast.Forecast;

/** The distribution of one time over the sampled days, kept as a fine histogram. Immutable. */
final class SampledTimes implements Forecast {
  private static final int BINS = 512;

  /** No distribution has more than 1% of its mass beyond so many deviations. */
  private static final double REACH = 10;

  private final double meanS;
  private final double sdS;
  private final float leastS;
  private final float mostS;
  private final float widthS;
  private final char[] cumulative = new char[BINS + 1];

  SampledTimes(float[] timesS) {
    float least = Float.POSITIVE_INFINITY;
    float most = Float.NEGATIVE_INFINITY;
    double total = 0;
    double squares = 0;
    for (float timeS : timesS) {
      least = timeS < least ? timeS : least;
      most = timeS > most ? timeS : most;
      total += timeS;
      squares += (double) (timeS - timesS[0]) * (timeS - timesS[0]);
    }
    meanS = total / timesS.length;
    sdS =
        Math.sqrt(Math.max(0, squares / timesS.length - (meanS - timesS[0]) * (meanS - timesS[0])));
    leastS = least;
    mostS = (float) Math.min(most, meanS + REACH * sdS);
    widthS = Math.max(1e-9f, (mostS - leastS) / BINS);
    float perS = 1 / widthS;
    for (float timeS : timesS) {
      cumulative[1 + Math.min(BINS - 1, (int) ((timeS - leastS) * perS))]++;
    }
    for (int bin = 0; bin < BINS; bin++) {
      cumulative[bin + 1] += cumulative[bin];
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
    double position = (budgetS - leastS) / widthS;
    if (position < 0 || budgetS >= mostS) {
      return position < 0 ? 0 : 1;
    }
    int bin = Math.min(BINS - 1, (int) position);
    return (cumulative[bin] + (position - bin) * (cumulative[bin + 1] - cumulative[bin]))
        / cumulative[BINS];
  }

  @Override
  public double quantile(double probability) {
    double wanted = Math.max(1e-9, probability) * cumulative[BINS];
    int low = 0;
    for (int step = BINS / 2; step > 0; step /= 2) {
      low += cumulative[low + step] < wanted ? step : 0;
    }
    return leastS
        + widthS * (low + (wanted - cumulative[low]) / (cumulative[low + 1] - cumulative[low]));
  }
}
