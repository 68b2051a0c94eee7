package io.phaseway.fitting.internal.model;

/** Multiplies row vectors by exp(D·time), for a time that seldom changes. */
final class PhaseStep {
  /** Beyond this order the sparse generator is cheaper than its dense exponential. */
  private static final int MOST_DENSE = 48;

  private final PhaseType phases;
  private final double[] scratch;
  private double[][] rows = {};
  private double time;

  PhaseStep(PhaseType phases) {
    this.phases = phases;
    scratch = new double[phases.order()];
  }

  void resize(double newTime) {
    if (newTime != time && phases.order() <= MOST_DENSE) {
      double[][] resized = new double[phases.order()][phases.order()];
      for (int phase = 0; phase < resized.length; phase++) {
        if (newTime == 2 * time) {
          resized[phase] = rows[phase].clone();
          apply(resized[phase]);
        } else {
          resized[phase][phase] = 1;
          advance(resized[phase], newTime);
        }
      }
      rows = resized;
    }
    time = newTime;
  }

  void apply(double[] vector) {
    if (rows.length == 0) {
      advance(vector, time);
      return;
    }
    for (int to = 0; to < vector.length; to++) {
      double sum = 0;
      for (int from = 0; from < vector.length; from++) {
        sum += vector[from] * rows[from][to];
      }
      scratch[to] = sum;
    }
    System.arraycopy(scratch, 0, vector, 0, vector.length);
  }

  private void advance(double[] vector, double by) {
    double mass = PhaseType.sum(vector) > 0 ? Math.exp(phases.advance(vector, by)) : 0;
    for (int phase = 0; phase < vector.length; phase++) {
      vector[phase] *= mass;
    }
  }
}
