package io.phaseway.streams.internal.solver;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.conditions.KindGraph;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import java.lang.ref.WeakReference;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The trips that share a policy, the policy that they have, and how badly they need a new one. */
final class Destination {
  /** From this urgency a solve is due. */
  static final double DUE = 1;

  /** From this urgency a solve does not wait for spare time or bandwidth. */
  static final double PRESSING = 1000;

  private static final double NOTABLE_DRIFT = 0.02;
  private static final double PRESSING_JAM = 0.04;
  private static final double PRESSING_DRIFT = 0.15;
  private static final long NOTABLE_WAITS_MS = 10_000;
  private static final long REFRESH_MS = 30_000;

  /**
   * A crowd's policy is costly to solve and to act on, and one of the crowd has always strayed from
   * it. A small corridor needs less rest, down to a twentieth.
   */
  private static final long REST_PER_TRIP_MS = 400;

  private static final long LONGEST_REST_MS = 40_000;

  /** The urgency of a closure or the worst of jams, against 1 for each second without a policy. */
  private static final double ALARM = 300;

  /** A jam's urgency is halved for a corridor of so many edges, which takes long to solve. */
  private static final double LARGE_CORRIDOR = 2000;

  /**
   * A deadline this far from the expected arrival, as a share of the time to go, is hardly in
   * doubt. A policy then chooses as the paths do, and its urgency grows only so fast.
   */
  private static final double SETTLED_SLACK = 0.4;

  private static final double SETTLED_URGENCY = 0.2;
  private static final long GAP_MS = 200;
  private static final long AFTER_FAILURE_MS = 30_000;

  final String key;
  private final Map<Long, DemandRecord> trips = new HashMap<>();

  /** The number of trips that each advisor task has among them. */
  private final Map<Integer, Integer> tasks = new HashMap<>();

  private VehicleKind kind = VehicleKind.CAR;
  private @Nullable Policy policy;
  private @Nullable Solved solved;
  private @Nullable Order underWay;
  private WeakReference<@Nullable PhGraph> measuredOn = new WeakReference<>(null);
  private long measuredAtMs;
  private double drift;

  /** The drift that is due to jams since the last solve began. */
  private double jammed;

  /** From {@link #SETTLED_URGENCY} up to 1, for the trip whose deadline is most in doubt. */
  private double doubt;

  private long uncoveredSinceMs;
  private long notBeforeMs;
  private long freshAtMs;

  /** What one solve starts from. */
  record Order(
      Destination destination,
      PhGraph graph,
      Conditions conditions,
      List<Demand> demands,
      long nowMs) {}

  /**
   * What the policy was solved from. Weak, or each destination would keep a snapshot of the model
   * alive.
   */
  private record Solved(
      WeakReference<@Nullable PhGraph> graph, Conditions conditions, long nowMs) {}

  Destination(String key) {
    this.key = key;
  }

  void add(DemandRecord record, long wallMs) {
    remove(record.trip());
    trips.put(record.trip(), record);
    tasks.merge(record.task(), 1, Integer::sum);
    Demand demand = requireNonNull(record.demand());
    kind = demand.kind();
    double slack =
        demand.hasDeadline()
            ? Math.abs(demand.deadlineMs() - demand.arrivalMs())
                / Math.max(1.0, (double) (demand.arrivalMs() - demand.atMs()))
            : SETTLED_SLACK;
    doubt = Math.max(trips.size() > 1 ? doubt : SETTLED_URGENCY, 1 - slack / SETTLED_SLACK);
    if (uncoveredSinceMs == 0 && (policy == null || !policy.covers(demand))) {
      uncoveredSinceMs = wallMs;
    }
  }

  void remove(long trip) {
    DemandRecord gone = trips.remove(trip);
    if (gone != null) {
      tasks.computeIfPresent(gone.task(), (task, count) -> count == 1 ? null : count - 1);
    }
  }

  /** The advisor tasks that ask for the policy. */
  Set<Integer> tasks() {
    return tasks.keySet();
  }

  @Nullable Policy policy() {
    return policy;
  }

  Collection<DemandRecord> trips() {
    return trips.values();
  }

  /** Measures how far the model has moved under the policy, unless nothing has moved since. */
  void measure(PhGraph graph, long nowMs, long wallMs) {
    if (policy != null && solved != null) {
      if (graph != measuredOn.get() || Math.abs(nowMs - measuredAtMs) > REFRESH_MS) {
        drift = policy.drift(KindGraph.of(graph, kind), nowMs);
        measuredOn = new WeakReference<>(graph);
        measuredAtMs = nowMs;
      }
      if (graph == solved.graph().get() && nowMs == solved.nowMs()) {
        freshAtMs = uncoveredSinceMs == 0 ? wallMs : freshAtMs;
      }
    }
  }

  /** Looks at these edges alone, which cannot wait for their turn in {@link #measure}. */
  void noteJams(PhGraph graph, int[] edges, long nowMs) {
    for (int k = 0; policy != null && k < edges.length; k++) {
      jammed = Math.max(jammed, policy.drift(KindGraph.of(graph, kind), edges[k], nowMs));
    }
  }

  /**
   * Closures, jams and trips with no policy come first. Every wait raises the urgency, so that none
   * starves; a smaller change is due after a longer one.
   */
  double urgency(Conditions conditions, long wallMs) {
    if (underWay != null || wallMs < notBeforeMs) {
      return 0;
    }
    double crowd = 1 + Math.log(trips.size()) / 4;
    double uncovered = crowd * doubt * (1 + waitMs(wallMs) / 1000.0);
    if (policy == null || solved == null) {
      return PRESSING + uncovered;
    }
    double ageMs = ageMs(wallMs);
    double pressing = uncoveredSinceMs == 0 ? 0 : uncovered;
    if (conditions != solved.conditions()) {
      return PRESSING + pressing + crowd * (touches(conditions) ? ALARM : ageMs / REFRESH_MS);
    }
    if (jammed >= PRESSING_DRIFT) {
      double alarm = ALARM * Math.min(1, jammed) / (1 + policy.size() / LARGE_CORRIDOR);
      return PRESSING + Math.max(pressing, alarm + ageMs / 1000);
    }
    if (drift >= PRESSING_DRIFT) {
      return PRESSING + Math.max(pressing, crowd * Math.min(1, drift) + ageMs / 10_000);
    }
    double cost = Math.min(1, 0.05 + policy.size() / LARGE_CORRIDOR);
    if (ageMs < Math.min(LONGEST_REST_MS, cost * REST_PER_TRIP_MS * (trips.size() - 1))) {
      return 0;
    }
    if (pressing > 0 || jammed >= PRESSING_JAM) {
      return PRESSING + pressing;
    }
    double change = drift < NOTABLE_DRIFT ? 0 : drift / NOTABLE_DRIFT * ageMs / NOTABLE_WAITS_MS;
    double urgency = Math.max(change, ageMs / REFRESH_MS);
    return urgency < DUE ? 0 : Math.min(PRESSING - 1, DUE + crowd * doubt * urgency);
  }

  private boolean touches(Conditions conditions) {
    Policy held = policy;
    return held != null
        && IntStream.range(0, held.size()).anyMatch(place -> conditions.closed(held.edge(place)));
  }

  /** How long some trip has been without a policy that covers it. */
  long waitMs(long wallMs) {
    return uncoveredSinceMs == 0 ? 0 : Math.max(0, wallMs - uncoveredSinceMs);
  }

  /** How long ago the policy last matched the model. */
  long ageMs(long wallMs) {
    return policy == null ? 0 : Math.max(0, wallMs - freshAtMs);
  }

  boolean solving() {
    return underWay != null;
  }

  Order order(PhGraph graph, Conditions conditions, long nowMs) {
    jammed = 0;
    underWay =
        new Order(
            this,
            graph,
            conditions,
            trips.values().stream().map(trip -> requireNonNull(trip.demand())).toList(),
            nowMs);
    return underWay;
  }

  /** A trip that the solve knew of and left uncovered has no way there, and asks for no other. */
  void solved(Order order, Policy fresh, long wallMs) {
    Set<Demand> known = new HashSet<>(order.demands());
    boolean waiting =
        trips.values().stream()
            .map(trip -> requireNonNull(trip.demand()))
            .anyMatch(demand -> !known.contains(demand) && !fresh.covers(demand));
    uncoveredSinceMs = waiting ? wallMs : 0;
    policy = fresh;
    solved = new Solved(new WeakReference<>(order.graph()), order.conditions(), order.nowMs());
    underWay = null;
    measuredOn = new WeakReference<>(order.graph());
    measuredAtMs = order.nowMs();
    drift = 0;
    freshAtMs = wallMs;
    notBeforeMs = wallMs + GAP_MS;
  }

  void failed(long wallMs) {
    underWay = null;
    notBeforeMs = wallMs + AFTER_FAILURE_MS;
  }
}
