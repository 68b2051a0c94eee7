package io.phaseway.simulators.internal.demo;

import io.phaseway.advisor.internal.demo.DemoControls;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.Event;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The finished trips. */
final class Scoreboard {
  final Side advised = new Side();
  final Side control = new Side();
  final Side fixed = new Side();
  private double promised;

  /** One way of driving them. */
  static final class Side {
    private int trips;
    private int onTime;
    private double seconds;

    private void add(Event.Start start, long arrivedMs) {
      trips++;
      onTime += arrivedMs <= start.deadlineMs() ? 1 : 0;
      seconds += (arrivedMs - start.atMs()) / 1000.0;
    }

    DemoControls.Group group() {
      return new DemoControls.Group(trips, onTime, Advice.seconds(seconds / Math.max(1, trips)));
    }
  }

  void add(Event.Start start, double chance, long advisedMs, long controlMs, long fixedMs) {
    promised += chance;
    advised.add(start, advisedMs);
    control.add(start, controlMs);
    fixed.add(start, fixedMs);
  }

  @Nullable Double promised() {
    return Advice.chance(promised / advised.trips);
  }

  String summary() {
    return advised.trips == 0
        ? "== no trip has finished yet"
        : String.format(
            Locale.ROOT,
            "== %d trips finished: %.0f%% on time (%.0f%% promised); with an ordinary navigator %.0f%%, on a fixed route %.0f%%",
            advised.trips,
            100.0 * advised.onTime / advised.trips,
            100 * promised / advised.trips,
            100.0 * control.onTime / control.trips,
            100.0 * fixed.onTime / fixed.trips);
  }
}
