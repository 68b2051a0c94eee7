package io.phaseway.simulators.internal.demo;

import io.phaseway.advisor.internal.demo.DemoControls;
import io.phaseway.solver.internal.guide.Advice;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The trips that are past their deadline, and the times of those that are over. */
final class Scoreboard {
  final Side advised = new Side();
  final Side control = new Side();
  final Side fixed = new Side();
  private double promised;

  /** One way of driving them. */
  static final class Side {
    private int trips;
    private int onTime;
    private int timed;
    private double seconds;

    private void judge(boolean made) {
      trips++;
      onTime += made ? 1 : 0;
    }

    private void time(long tookMs) {
      timed++;
      seconds += tookMs / 1000.0;
    }

    DemoControls.Group group() {
      return new DemoControls.Group(trips, onTime, Advice.seconds(seconds / Math.max(1, timed)));
    }
  }

  void judge(double chance, boolean advisedMade, boolean controlMade, boolean fixedMade) {
    promised += chance;
    advised.judge(advisedMade);
    control.judge(controlMade);
    fixed.judge(fixedMade);
  }

  void time(long startMs, long advisedMs, long controlMs, long fixedMs) {
    advised.time(advisedMs - startMs);
    control.time(controlMs - startMs);
    fixed.time(fixedMs - startMs);
  }

  @Nullable Double promised() {
    return Advice.chance(promised / advised.trips);
  }

  String summary() {
    return advised.trips == 0
        ? "== no trip is scored yet"
        : String.format(
            Locale.ROOT,
            "== %d trips scored: %.0f%% on time (%.0f%% promised); with an ordinary navigator %.0f%%, on a fixed route %.0f%%",
            advised.trips,
            100.0 * advised.onTime / advised.trips,
            100 * promised / advised.trips,
            100.0 * control.onTime / control.trips,
            100.0 * fixed.onTime / fixed.trips);
  }
}
