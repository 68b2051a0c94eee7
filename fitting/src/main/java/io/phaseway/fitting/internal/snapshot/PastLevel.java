package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.Jam;
import org.jspecify.annotations.Nullable;

/**
 * What the model expected of an edge before some news of it arrived, linked to what it expected
 * before that. With these a trip's edges can be priced without hindsight. Immutable.
 *
 * @param untilMs when the next past level took over
 * @param atMs the instant for which the usual time and the delay are given
 * @param jam null if there was none
 */
record PastLevel(
    long untilMs,
    long atMs,
    float usualS,
    float delay,
    @Nullable Jam jam,
    @Nullable PastLevel earlier) {
  private static final long LEAST_SPAN_MS = 15_000;
  private static final long KEPT_MS = 3_600_000;

  // A past level is dropped once it and the one before cover less than this share of their age.
  private static final double THINNING = 0.5;

  /** Whether news at this instant is far enough on to be worth another past level. */
  boolean isBehind(long newsMs) {
    return Math.abs(newsMs - untilMs) >= LEAST_SPAN_MS;
  }

  /** The past level that held at an instant before {@link #untilMs}, or the oldest that is kept. */
  PastLevel heldAt(long knownMs) {
    PastLevel held = this;
    while (held.earlier != null && held.earlier.untilMs > knownMs) {
      held = held.earlier;
    }
    return held;
  }

  /**
   * The chain as it is kept at a later instant: ever thinner with age, about a dozen for an hour.
   * An older past level stands in for one that is dropped, so thinning adds no hindsight.
   */
  @Nullable PastLevel thinned(long nowMs) {
    if (untilMs > nowMs || nowMs - untilMs > KEPT_MS) {
      return null;
    }
    PastLevel rest = earlier == null ? null : earlier.thinned(nowMs);
    boolean dropped = rest != null && untilMs - rest.atMs < THINNING * (nowMs - untilMs);
    return rest != null && dropped ? rest.with(untilMs, rest.earlier) : with(untilMs, rest);
  }

  private PastLevel with(long until, @Nullable PastLevel rest) {
    return new PastLevel(until, atMs, usualS, delay, jam, rest);
  }
}
