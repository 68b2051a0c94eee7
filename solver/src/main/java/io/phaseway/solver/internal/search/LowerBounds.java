package io.phaseway.solver.internal.search;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.Exits;
import io.phaseway.solver.internal.conditions.KindGraph;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lower bounds of the models in use. A search finds the same route without one, only later. So
 * a bound is built once the searches that lacked it have taken about as long as building does, or
 * ahead of time for the present. Safe for several threads.
 */
final class LowerBounds {
  /** A bound spans this, or a power of two times as much. The shorter it is, the tighter. */
  private static final long SHORTEST_SPAN_MS = 40 * 60_000;

  private static final long LONGEST_SPAN_MS = 32 * SHORTEST_SPAN_MS;

  /** Spans that are built on demand begin at multiples of this. */
  private static final long STEP_MS = 10 * 60_000;

  /** The present's spans begin so long ago, since reports are a little older than fleet time. */
  private static final long BEHIND_MS = 2 * 60_000;

  private static final int MOST_PER_VIEW = 8;

  private final Executor builder;
  private final LoadingCache<PhGraph, Map<View, Bounds>> byModel =
      Caffeine.newBuilder()
          .executor(Runnable::run)
          .weakKeys()
          .build(unused -> new ConcurrentHashMap<>());

  /** When each span was last of use to a search from the present. */
  private final Map<Wanted, Long> wanted = new ConcurrentHashMap<>();

  private final AtomicBoolean contracting = new AtomicBoolean();
  private volatile long presentMs = Long.MIN_VALUE / 2;

  /** What a bound depends on besides the model. It must not keep that model alive. */
  private record View(KindRules.State rules, @Nullable Object sitePrices) {}

  private record Wanted(VehicleKind kind, long spanMs) {}

  private static final class Bounds {
    /** The newest first. */
    volatile List<LowerBound> built = List.of();

    /** By the ends of a span that has no bound, the edges settled for want of it. */
    final Map<List<Long>, Long> spent = new ConcurrentHashMap<>();
  }

  LowerBounds(Executor builder) {
    this.builder = builder;
  }

  /** The bound that ends first of those that cover a search's start and an instant; or null. */
  @Nullable LowerBound find(SearchInput input, long lastMs) {
    LowerBound best = null;
    for (LowerBound each : bounds(input.graph(), input.exits()).built) {
      if (each.covers(input.atMs(), lastMs) && (best == null || each.toMs() < best.toMs())) {
        best = each;
      }
    }
    return best;
  }

  /**
   * Notes a search that needed prices up to an instant.
   *
   * @param unaided the edges that it settled without a bound
   */
  void note(SearchInput input, long lastMs, int unaided) {
    long fromMs = Math.floorDiv(input.atMs(), STEP_MS) * STEP_MS;
    if (Math.abs(input.atMs() - presentMs) < STEP_MS) {
      wanted.put(
          new Wanted(input.exits().rules().kind(), spanMs(lastMs - presentMs + BEHIND_MS)),
          presentMs);
    }
    long toMs = fromMs + spanMs(lastMs - fromMs);
    if (unaided > 0 && lastMs <= toMs) {
      // Like a search of the whole network, building works out every price once.
      long costs = input.graph().network().edgeCount();
      Bounds bounds = bounds(input.graph(), input.exits());
      long spent = bounds.spent.merge(List.of(fromMs, toMs), (long) unaided, Long::sum);
      if (spent >= costs && spent - unaided < costs) {
        builder.execute(() -> build(input.graph(), input.exits(), fromMs, toMs));
      }
    }
  }

  /** Builds what the searches of the present will need on a model, unless it has that already. */
  void prepare(PhGraph model, Conditions conditions, long nowMs) {
    Network network = model.network();
    presentMs = nowMs;
    if (!network.contraction().done()) {
      // The first snapshot must not wait for it.
      if (!contracting.getAndSet(true)) {
        builder.execute(network.contraction()::hierarchy);
      }
      return;
    }
    wanted.values().removeIf(usedMs -> Math.abs(nowMs - usedMs) > STEP_MS);
    wanted.put(new Wanted(network.rules().car(), SHORTEST_SPAN_MS), nowMs);
    for (Wanted each : wanted.keySet()) {
      Conditions roads = conditions.forKind(network, each.kind, nowMs);
      PhGraph graph = roads.priced(model);
      Exits exits = Exits.of(network, roads);
      long fromMs = nowMs - BEHIND_MS;
      if (bounds(graph, exits).built.stream()
          .noneMatch(
              bound ->
                  Math.abs(fromMs - bound.fromMs()) < BEHIND_MS
                      && bound.toMs() - bound.fromMs() == each.spanMs)) {
        build(graph, exits, fromMs, fromMs + each.spanMs);
      }
    }
  }

  private void build(PhGraph graph, Exits exits, long fromMs, long toMs) {
    LowerBound bound = LowerBound.of(graph, exits, fromMs, toMs);
    Bounds bounds = bounds(graph, exits);
    synchronized (bounds) {
      bounds.built =
          Stream.concat(Stream.of(bound), bounds.built.stream()).limit(MOST_PER_VIEW).toList();
      bounds.spent.remove(List.of(fromMs, toMs));
    }
  }

  private Bounds bounds(PhGraph graph, Exits exits) {
    return byModel
        .get(KindGraph.model(graph))
        .computeIfAbsent(
            new View(exits.openRules(), KindGraph.sitePrices(graph)), unused -> new Bounds());
  }

  private static long spanMs(long leastMs) {
    long spanMs = SHORTEST_SPAN_MS;
    while (spanMs < leastMs && spanMs < LONGEST_SPAN_MS) {
      spanMs *= 2;
    }
    return spanMs;
  }
}
