package io.phaseway.fitting.internal.fit;

/** Positive values in ascending order with their weights, such as the used bins of a histogram. */
public record Sample(double[] values, double[] weights) {
  public double total() {
    double total = 0;
    for (double weight : weights) {
      total += weight;
    }
    return total;
  }

  /** The least value at or below which that share of the weight lies. */
  public double quantile(double share) {
    double left = share * total();
    int k = 0;
    for (; k < values.length - 1 && left > weights[k]; k++) {
      left -= weights[k];
    }
    return values[k];
  }
}
