package io.phaseway.benchmarks.internal;

/**
 * One row group of {@code phaseway bench}. It measures its work beside a baseline, in the same run.
 */
public interface Benchmark {
  /** The word that selects it on the command line. */
  String name();

  /** Runs it, handing over each figure as it is measured. */
  void run(Bench bench);
}
