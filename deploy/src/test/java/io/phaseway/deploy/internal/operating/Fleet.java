package io.phaseway.deploy.internal.operating;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.streams.internal.kafka.Threads;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Seeded vehicles in one corner of a {@link Grid}. Each batch of their events is posted until it is
 * acknowledged, as a gateway would, and only then counted. Every trip has a new vehicle, so that
 * whatever is kept for each would pile up.
 */
final class Fleet {
  static final int SIDE = 7;

  private static final long BATCH_MS = 50;

  /** The most real time that one batch makes up for after a wait. */
  private static final long MOST_MS = 2000;

  /** With more events unanswered it waits, so that a slow machine is not buried. */
  private static final int MOST_AHEAD = 2000;

  private static final int PROBES = 16;

  private final List<Instance> gateways;
  private final SplittableRandom random;
  private final Load load;
  private final PriorityQueue<Due> agenda =
      new PriorityQueue<>(Comparator.comparingDouble(Due::atS).thenComparingLong(Due::order));
  private final Map<String, Long> traversals = new ConcurrentHashMap<>();
  private final Map<String, String> endings = new ConcurrentHashMap<>();
  private final AtomicLong events = new AtomicLong();
  private final AtomicLong answered = new AtomicLong();
  private final AtomicInteger posts = new AtomicInteger();
  private final CompletableFuture<Void> driving;
  private long planned;
  private int trips;
  private volatile double nowS;
  private volatile boolean stopping;

  /**
   * How hard the fleet drives.
   *
   * @param speed seconds of fleet time to a real one
   * @param silentShare the trips that stop reporting half way, and so must expire
   */
  record Load(int vehicles, double speed, double silentShare) {}

  private record Due(double atS, long order, ObjectNode event, boolean last) {}

  /** Starts driving. */
  Fleet(List<Instance> gateways, long seed, Load load) {
    this.gateways = gateways;
    this.load = load;
    random = new SplittableRandom(seed);
    for (int k = 0; k < load.vehicles; k++) {
      plan(random.nextDouble(Grid.BLOCK_S));
    }
    driving = Threads.start("fleet", this::drive);
  }

  /** Starts no more trips, and returns when every event of the others is acknowledged. */
  void finish() {
    stopping = true;
    driving.join();
  }

  double nowS() {
    return nowS;
  }

  /** Hears of one advice record. */
  void answered() {
    answered.incrementAndGet();
  }

  long events() {
    return events.get();
  }

  /** The acknowledged traversals of each edge. */
  Map<String, Long> traversals() {
    return traversals;
  }

  /** The status in which each vehicle's trip must end. */
  Map<String, String> endings() {
    return endings;
  }

  /**
   * Announces trips that arrive at once, enough to reach every partition, and gives their vehicles.
   */
  List<String> probe() {
    String round = "probe" + posts.incrementAndGet() + "-";
    List<String> vehicles = IntStream.range(0, PROBES).mapToObj(k -> round + k).toList();
    vehicles.forEach(vehicle -> endings.put(vehicle, "arrived"));
    post(vehicles.stream().map(vehicle -> Telemetry.of(vehicle).trip(nowS, "0_0", "0_0")).toList());
    return vehicles;
  }

  /** Returns once the events are acknowledged. */
  void post(List<ObjectNode> batch) {
    String body = batch.stream().map(JsonNode::toString).collect(Collectors.joining("\n"));
    Rig.eventually()
        .until(
            () ->
                gateways
                    .get(posts.incrementAndGet() % gateways.size())
                    .post("/telemetry", body)
                    .filter(response -> response.statusCode() == 202)
                    .isPresent());
    events.addAndGet(batch.size());
    batch.stream()
        .filter(event -> event.has("exited_at"))
        .forEach(event -> traversals.merge(event.path("edge").asText(), 1L, Long::sum));
  }

  private void drive() {
    long lastMs = System.currentTimeMillis();
    while (!agenda.isEmpty()) {
      Rig.eventually().alias("advice").until(() -> events.get() - answered.get() < MOST_AHEAD);
      long startMs = System.currentTimeMillis();
      nowS += load.speed * (stopping ? MOST_MS : Math.min(MOST_MS, startMs - lastMs)) / 1000;
      lastMs = startMs;
      List<ObjectNode> batch = new ArrayList<>();
      while (!agenda.isEmpty() && agenda.element().atS <= nowS) {
        Due due = agenda.remove();
        batch.add(due.event);
        if (due.last && !stopping) {
          plan(due.atS + 1);
        }
      }
      if (!batch.isEmpty()) {
        post(batch);
      }
      Rig.pause(startMs + BATCH_MS - System.currentTimeMillis());
    }
  }

  /** A trip by a staircase of streets, so that it meets its destination only at the end. */
  private void plan(double startS) {
    Telemetry van = Telemetry.of("van" + trips++);
    int[] at = {random.nextInt(SIDE), random.nextInt(SIDE)};
    int[] goal = {
      (at[0] + random.nextInt(1, SIDE)) % SIDE, (at[1] + random.nextInt(1, SIDE)) % SIDE
    };
    int blocks = Math.abs(goal[0] - at[0]) + Math.abs(goal[1] - at[1]);
    String here = Grid.node(at[0], at[1]);
    String destination = Grid.node(goal[0], goal[1]);
    schedule(
        startS,
        random.nextInt(4) == 0
            ? van.trip(startS, here, destination)
            : van.trip(startS, here, destination, 1.2 * Grid.BLOCK_S * blocks),
        false);
    boolean silent = random.nextDouble() < load.silentShare;
    endings.put(van.vehicle(), silent ? "ended" : "arrived");
    double atS = startS;
    for (int left = silent ? blocks / 2 : blocks; left > 0; left--) {
      int axis = at[0] == goal[0] ? 1 : at[1] == goal[1] ? 0 : random.nextInt(2);
      at[axis] += Integer.signum(goal[axis] - at[axis]);
      String next = Grid.node(at[0], at[1]);
      String edge = Grid.edge(here, next);
      double tookS = Grid.BLOCK_S * Math.exp(0.25 * random.nextGaussian());
      schedule(atS + 1, van.progress(edge, atS, atS + 1), false);
      schedule(atS + tookS, van.traversal(edge, atS, tookS), left == 1);
      atS += tookS;
      here = next;
    }
  }

  private void schedule(double atS, ObjectNode event, boolean last) {
    agenda.add(new Due(atS, planned++, event, last));
  }
}
