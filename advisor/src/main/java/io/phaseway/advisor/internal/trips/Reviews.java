package io.phaseway.advisor.internal.trips;

import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.live.PriceChanges;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Predicate;

/**
 * Decides which trips to look at between their events, within a share of the task's time: all when
 * the conditions change, and otherwise those whose policy is new, whose route has new prices, or
 * whose time has come.
 */
final class Reviews implements AutoCloseable {
  private static final long ROUND_MS = 250;
  private static final long SWEEP_MS = 5000;
  private static final long GRACE_MS = 1000;

  private static final long ROUTINE_NANOS = 3_000_000;
  private static final long ALARM_NANOS = 40_000_000;
  private static final long BEHIND_ROUTINE_NANOS = 200_000;

  private final Live live;
  private final TripStore trips;
  private final TripProcessor processor;
  private final TaskTime time;
  private final Set<String> newPolicies = ConcurrentHashMap.newKeySet();
  private final Runnable stopListening;
  private final Set<TripEntry> alarmed = new LinkedHashSet<>();
  private final Set<TripEntry> withNews = new LinkedHashSet<>();
  private final Queue<TripEntry> round = new ArrayDeque<>();
  private final Queue<TripEntry> sweep = new ArrayDeque<>();
  private Conditions conditions;
  private long roundMs;
  private long sweepMs;

  Reviews(Live live, TripStore trips, TripProcessor processor, TaskTime time) {
    this.live = live;
    this.trips = trips;
    this.processor = processor;
    this.time = time;
    conditions = live.conditions();
    stopListening = live.policies().listen(newPolicies::add);
  }

  /**
   * The {@code share} is the task's part of a stream thread. While that thread is {@code behind},
   * its events go before routine reviews.
   */
  void tick(double share, boolean behind, long wallMs) {
    if (conditions != live.conditions()) {
      conditions = live.conditions();
      // Those that are heading into a closure go before any that are still queued.
      alarmed.clear();
      trips.active().stream()
          .filter(entry -> Arrays.stream(processor.route(entry)).anyMatch(conditions::closed))
          .forEach(alarmed::add);
      alarmed.addAll(trips.active());
    }
    for (Iterator<String> keys = newPolicies.iterator(); keys.hasNext(); ) {
      String key = keys.next();
      keys.remove();
      withNews.addAll(trips.following(key));
    }
    processor.drainAnswered(withNews::add);
    if (round.isEmpty() && Math.abs(wallMs - roundMs) >= ROUND_MS) {
      roundMs = wallMs;
      round.addAll(trips.active());
    }
    if (sweep.isEmpty() && Math.abs(wallMs - sweepMs) >= SWEEP_MS) {
      sweepMs = wallMs;
      trips.all().stream().filter(entry -> !entry.active).forEach(sweep::add);
    }
    work(alarmed, entry -> true, (long) (share * ALARM_NANOS), wallMs);
    work(withNews, entry -> true, (long) (share * ROUTINE_NANOS), wallMs);
    long routineNanos = (long) (share * (behind ? BEHIND_ROUTINE_NANOS : ROUTINE_NANOS));
    work(round, entry -> isDue(entry, wallMs), routineNanos, wallMs);
    work(sweep, entry -> true, routineNanos, wallMs);
  }

  private boolean isDue(TripEntry entry, long wallMs) {
    PriceChanges changes = live.models().changes();
    int known = entry.priceVersion;
    entry.priceVersion = changes.version();
    if (known == TripEntry.UNPRICED
        || Guide.dependsOnTime(entry.trip, time.of(entry, GRACE_MS, wallMs))) {
      return true;
    }
    return known != entry.priceVersion && changes.since(known, processor.route(entry));
  }

  /** Whether the next tick should come soon. */
  boolean busy() {
    return !trips.active().isEmpty() || !sweep.isEmpty();
  }

  private void work(
      Collection<TripEntry> queue, Predicate<TripEntry> due, long budgetNanos, long wallMs) {
    long end = System.nanoTime() + budgetNanos;
    for (Iterator<TripEntry> entries = queue.iterator(); entries.hasNext(); ) {
      TripEntry entry = entries.next();
      entries.remove();
      if (!entry.forgotten && due.test(entry)) {
        processor.review(entry, time.of(entry, GRACE_MS, wallMs), wallMs);
      }
      if (System.nanoTime() >= end) {
        return;
      }
    }
  }

  @Override
  public void close() {
    stopListening.run();
  }
}
