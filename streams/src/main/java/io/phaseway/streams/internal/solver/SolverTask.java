package io.phaseway.streams.internal.solver;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.kafka.InputPositions;
import io.phaseway.streams.internal.kafka.Ticker;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Level;
import io.phaseway.streams.internal.status.TaskCounters;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps the policies of one partition's destinations solved for as long as trips need them. */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
public final class SolverTask implements Processor<byte[], byte[], byte[], byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(SolverTask.class);
  private static final String DEMAND = "demand";

  private static final Duration TICK = Duration.ofMillis(25);
  private static final long MEASURE_NANOS = 500_000;

  /**
   * Choosing looks at every destination, so with thousands it waits so many times its own length.
   */
  private static final int CHOICE_PAUSES = 20;

  private static final long LONGEST_PAUSE_NANOS = 500_000_000;
  private static final long SWEEP_MS = 60_000;

  /** The advisor withdraws every demand; this only clears up after a withdrawal that was lost. */
  private static final long FORGOTTEN_MS = Duration.ofDays(8).toMillis();

  private final Live live;
  private final SolverPool pool;
  private final int partitions;
  private final Map<String, Destination> destinations = new HashMap<>();
  private final Queue<Destination> unmeasured = new ArrayDeque<>();
  private final Queue<Candidate> due =
      new PriorityQueue<>(Comparator.comparingDouble(each -> -each.urgency));
  private final Queue<SolverPool.Result> results = new ConcurrentLinkedQueue<>();
  private ProcessorContext<byte[], byte[]> context;
  private KeyValueStore<Bytes, byte[]> demands;
  private PolicyPublisher publisher;
  private TaskCounters tally;
  private InputPositions positions;
  private Ticker ticker;
  private Map<Integer, Jam> jams = Map.of();
  private long overrunNanos;
  private long nextChoiceNanos = System.nanoTime();
  private long sweptMs;
  private long warnedMs;

  private record Candidate(Destination destination, double urgency) {}

  private SolverTask(Live live, SolverPool pool, int partitions) {
    this.partitions = partitions;
    this.live = live;
    this.pool = pool;
  }

  /** The {@code partitions} are those of the policies topic. */
  public static Topology topology(
      Function<Topic, String> names, int partitions, Live live, SolverPool pool) {
    Topology topology =
        new Topology()
            .addSource(Topologies.SAFE_TIMESTAMP, "demand", names.apply(Topic.DEMAND))
            .addProcessor("solve", () -> new SolverTask(live, pool, partitions), "demand")
            .addStateStore(Topologies.store(DEMAND).withCachingEnabled(), "solve")
            .addStateStore(TaskCounters.store(), "solve");
    PolicyPublisher.addTo(topology, "solve", names.apply(Topic.POLICIES), partitions);
    return Topologies.addSinks(topology, "solve", names, Topic.STATUS);
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    this.context = context;
    demands = context.getStateStore(DEMAND);
    publisher = new PolicyPublisher(context, live);
    tally = new TaskCounters(context, Role.SOLVER);
    positions = new InputPositions(context);
    try (KeyValueIterator<Bytes, byte[]> stored = demands.all()) {
      stored.forEachRemaining(
          each -> {
            byte[] key = each.key.get();
            String policyKey = Topologies.text(Arrays.copyOfRange(key, Long.BYTES, key.length));
            DemandRecord record = DemandRecord.decode(policyKey, each.value, live.network());
            if (record.demand() != null) {
              destinations
                  .computeIfAbsent(policyKey, Destination::new)
                  .add(record, context.currentSystemTimeMs());
            }
          });
    }
    ticker = new Ticker(context, TICK, this::tick);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    if (!positions.advance(context.recordMetadata().orElseThrow())) {
      return;
    }
    String key;
    DemandRecord demand;
    try {
      key = Topologies.text(record.key());
      demand = DemandRecord.decode(key, record.value(), live.network());
    } catch (NewerFormatException e) {
      throw e;
    } catch (RuntimeException e) {
      warn("Skipped a demand: " + e);
      return;
    }
    if (demand.demand() == null) {
      withdraw(key, demand.trip());
    } else {
      demands.put(storeKey(key, demand.trip()), record.value());
      Destination destination = destinations.computeIfAbsent(key, Destination::new);
      boolean asked = destination.tasks().contains(demand.task());
      destination.add(demand, context.currentSystemTimeMs());
      if (!asked) {
        publish(destination, false);
      }
    }
    ticker.wake();
  }

  private void withdraw(String key, long trip) {
    demands.put(storeKey(key, trip), null);
    Destination destination = destinations.get(key);
    int tasks = destination == null ? 0 : destination.tasks().size();
    if (destination != null) {
      destination.remove(trip);
    }
    if (destination == null || destination.trips().isEmpty()) {
      destinations.remove(key);
      publisher.delete(key);
    } else if (destination.tasks().size() < tasks) {
      publish(destination, false);
    }
  }

  private boolean tick(long wallMs) {
    for (SolverPool.Result result = results.poll(); result != null; result = results.poll()) {
      take(result, wallMs);
    }
    long nowMs = live.nowMs();
    if (Math.abs(wallMs - sweptMs) >= SWEEP_MS) {
      sweptMs = wallMs;
      sweep();
    }
    noteJams(nowMs);
    measure(nowMs, wallMs);
    long startNanos = System.nanoTime();
    if (startNanos - nextChoiceNanos >= 0) {
      int pending = choose(wallMs);
      if (tally.due(wallMs)) {
        report(pending, wallMs);
      }
      nextChoiceNanos =
          startNanos
              + Math.min(LONGEST_PAUSE_NANOS, CHOICE_PAUSES * (System.nanoTime() - startNanos));
    }
    submit(nowMs, wallMs);
    return !destinations.isEmpty();
  }

  private void take(SolverPool.Result result, long wallMs) {
    Destination destination = result.order().destination();
    Policy solved = result.policy();
    if (solved == null) {
      destination.failed(wallMs);
      tally.add(Count.SOLVE_FAILURES, 1);
      warn(
          "Solving "
              + destination.key
              + " failed, so its trips follow paths for now: "
              + result.failure());
    } else if (destinations.get(destination.key) == destination) {
      tally.add(Count.SOLVES, 1);
      Policy policy = solved.withVersion(tally.get(Count.SOLVES));
      destination.solved(result.order(), policy, wallMs);
      publish(destination, true);
    }
    tally.save();
  }

  private void publish(Destination destination, boolean fresh) {
    Policy policy = destination.policy();
    if (policy != null) {
      Set<Integer> wanted =
          destination.tasks().stream()
              .filter(task -> task >= 0)
              .map(task -> task % partitions)
              .collect(Collectors.toSet());
      int bytes = publisher.publish(destination.key, policy, fresh, wanted);
      tally.add(Count.POLICY_BYTES, bytes);
      tally.save();
      pool.spend(bytes, context.currentSystemTimeMs());
    }
  }

  private void sweep() {
    long fleetMs = live.clock().nowMs(sweptMs);
    for (Destination destination : List.copyOf(destinations.values())) {
      destination.trips().stream()
          .filter(trip -> fleetMs != FleetClock.UNSET && fleetMs - trip.atMs() > FORGOTTEN_MS)
          .toList()
          .forEach(trip -> withdraw(destination.key, trip.trip()));
    }
  }

  private void noteJams(long nowMs) {
    LearnedGraph graph = live.graph();
    Map<Integer, Jam> before = jams;
    jams = graph.jams();
    if (!jams.equals(before)) {
      int[] changed =
          Stream.concat(before.keySet().stream(), jams.keySet().stream())
              .filter(edge -> Jam.differ(before.get(edge), jams.get(edge)))
              .mapToInt(Integer::intValue)
              .distinct()
              .toArray();
      PhGraph priced = live.conditions().priced(graph);
      destinations.values().forEach(each -> each.noteJams(priced, changed, nowMs));
    }
  }

  private void measure(long nowMs, long wallMs) {
    if (unmeasured.isEmpty()) {
      unmeasured.addAll(destinations.values());
    }
    // One large policy takes many ticks' time, which the next ticks pay back.
    long end = System.nanoTime() + MEASURE_NANOS - overrunNanos;
    while (!unmeasured.isEmpty() && System.nanoTime() < end) {
      unmeasured.remove().measure(live.conditions().priced(live.graph()), nowMs, wallMs);
    }
    overrunNanos = Math.max(0, System.nanoTime() - end);
  }

  /** Ranks the destinations that are due, and gives the number that await a policy. */
  private int choose(long wallMs) {
    Conditions conditions = live.conditions().roads();
    due.clear();
    int solving = 0;
    for (Destination destination : destinations.values()) {
      double urgency = destination.urgency(conditions, wallMs);
      if (urgency >= Destination.DUE) {
        due.add(new Candidate(destination, urgency));
      } else if (destination.solving() || destination.waitMs(wallMs) > 0) {
        solving++;
      }
    }
    return solving + due.size();
  }

  /** Keeps the pool busy with the most urgent, also between two choices. */
  private void submit(long nowMs, long wallMs) {
    Conditions conditions = live.conditions().roads();
    while (!due.isEmpty() && pool.hasRoom(due.element().urgency, wallMs)) {
      Candidate next = due.remove();
      if (!next.destination.trips().isEmpty()) {
        pool.submit(
            next.destination.order(conditions.priced(live.graph()), conditions, nowMs),
            next.urgency,
            results::add);
      }
    }
  }

  private void report(int pending, long wallMs) {
    long oldestMs =
        destinations.values().stream().mapToLong(each -> each.ageMs(wallMs)).max().orElse(0);
    long waitMs =
        destinations.values().stream().mapToLong(each -> each.waitMs(wallMs)).max().orElse(0);
    tally.report(
        wallMs,
        Map.of(
            Level.DESTINATIONS,
            destinations.size(),
            Level.PENDING_SOLVES,
            pending,
            Level.OLDEST_POLICY_MS,
            oldestMs / 1000 * 1000,
            Level.LONGEST_WAIT_MS,
            waitMs),
        null);
  }

  private void warn(String message) {
    if (Math.abs(context.currentSystemTimeMs() - warnedMs) > SWEEP_MS) {
      warnedMs = context.currentSystemTimeMs();
      LOG.warn(message.replaceAll("\\p{Cntrl}", " "));
    }
  }

  private static Bytes storeKey(String key, long trip) {
    byte[] text = Topologies.utf8(key);
    return Bytes.wrap(
        ByteBuffer.allocate(Long.BYTES + text.length).putLong(trip).put(text).array());
  }
}
