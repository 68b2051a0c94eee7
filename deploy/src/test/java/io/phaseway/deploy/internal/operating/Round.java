package io.phaseway.deploy.internal.operating;

import java.util.List;

/**
 * The size of a round of faults, from the properties {@code faults.kills} and {@code faults.seed}.
 * The seed fixes the load and the delays; where in the service a kill lands is up to the machine.
 */
final class Round {
  static final int KILLS = Integer.getInteger("faults.kills", 2);
  static final long SEED = Long.getLong("faults.seed", 1);
  static final boolean LONG = KILLS > 2;
  static final String JAVA_OPTIONS = LONG ? "" : Rig.BRIEF;
  static final Fleet.Load LOAD = new Fleet.Load(LONG ? 200 : 100, 30, 0);

  private Round() {}

  static void reportSeconds(String what, List<Double> seconds) {
    List<Double> sorted = seconds.stream().sorted().toList();
    Rig.report(
        "%s: %d times, median %.1f s, longest %.1f s",
        what, sorted.size(), sorted.get(sorted.size() / 2), sorted.get(sorted.size() - 1));
  }
}
