package io.phaseway.solver.internal.tour;

import io.phaseway.network.BadInputException;
import java.util.OptionalLong;
import java.util.function.LongFunction;

/**
 * Finds the last moment at which setting off is still in time. Leaving earlier is not always safer,
 * since it may mean meeting a rush hour or a closure. So the search walks back from the deadline,
 * in steps that grow with the distance, and then halves the step in which it first succeeds.
 */
public final class LatestDeparture {
  private static final long FURTHEST_MS = 86_400_000;
  private static final double STEP_SHARE = 0.125;
  private static final double PRECISION_SHARE = 0.001;

  /** What comes of setting off at one moment. */
  public enum Verdict {
    IN_TIME,
    TOO_LATE,
    /** Too late, and no earlier start can help. */
    HOPELESS
  }

  private LatestDeparture() {}

  /**
   * Empty if no start within a day before {@code lastMs} is in time.
   *
   * @param lastMs no later start can be in time
   * @param scaleS about how long the drive takes
   */
  public static OptionalLong find(long lastMs, double scaleS, LongFunction<Verdict> verdicts) {
    long lateMs = lastMs + 1;
    long earlyMs = lastMs;
    for (Verdict verdict = verdicts.apply(earlyMs);
        verdict != Verdict.IN_TIME;
        verdict = verdicts.apply(earlyMs)) {
      lateMs = earlyMs;
      earlyMs -= 1 + (long) (STEP_SHARE * Math.max(1000 * scaleS, (double) (lastMs - earlyMs)));
      if (verdict == Verdict.HOPELESS || lastMs - earlyMs > FURTHEST_MS + 3000 * scaleS) {
        return OptionalLong.empty();
      }
    }
    while (lateMs - earlyMs > Math.max(1, PRECISION_SHARE * 1000 * scaleS)) {
      long middleMs = (earlyMs + lateMs) / 2;
      if (verdicts.apply(middleMs) == Verdict.IN_TIME) {
        earlyMs = middleMs;
      } else {
        lateMs = middleMs;
      }
    }
    return OptionalLong.of(earlyMs);
  }

  /** Bad input unless it is a chance that can be asked for. */
  public static double requireProbability(double probability) {
    if (!(probability >= 0.01 && probability <= 0.99)) {
      throw new BadInputException("the probability must be 0.01 to 0.99; found " + probability);
    }
    return probability;
  }
}
