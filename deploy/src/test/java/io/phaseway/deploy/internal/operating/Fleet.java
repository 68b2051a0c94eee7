package io.phaseway.deploy.internal.operating;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.streams.internal.kafka.Threads;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Seeded vehicles in one corner of a {@link Grid}. Each batch of their events is posted until it is
 * acknowledged, as a gateway would, and only then counted. Some send GPS and some drive tours, and
 * the office closes roads for a while. Every trip has a new vehicle, so that whatever is kept for
 * each would pile up.
 */
final class Fleet {
  static final int SIDE = 7;

  private static final long BATCH_MS = 50;

  /** The most real time that one batch makes up for after a wait. */
  private static final long MOST_MS = 2000;

  /** With more events unanswered it waits, so that a slow machine is not buried. */
  private static final int MOST_AHEAD = 2000;

  private static final int PROBES = 16;
  private static final double CLOSURE_EVERY_S = 300;
  private static final int MOST_PLANNED = 100;

  private final List<Instance> gateways;
  private final SplittableRandom random;
  private final Load load;
  private final PriorityQueue<Due> agenda =
      new PriorityQueue<>(Comparator.comparingDouble(Due::atS).thenComparingLong(Due::order));
  private final Map<String, Long> traversals = new ConcurrentHashMap<>();
  private final Map<String, String> endings = new ConcurrentHashMap<>();
  private final Set<String> served = ConcurrentHashMap.newKeySet();
  private final Set<String> plannedClosures = ConcurrentHashMap.newKeySet();
  private final AtomicLong events = new AtomicLong();

  /**
   * The events that are sure to be answered. A van's last two fixes may come after it has arrived.
   */
  private final AtomicLong awaited = new AtomicLong();

  private final AtomicLong answered = new AtomicLong();
  private final AtomicInteger posts = new AtomicInteger();
  private final CompletableFuture<Void> driving;
  private long planned;
  private int trips;
  private double nextClosureS;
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

  /** The start of each acknowledged closure that lies beyond the end of the run. */
  Set<String> plannedClosures() {
    return plannedClosures;
  }

  /** The vehicles whose one stop was acknowledged as served. */
  Set<String> served() {
    return served;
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
    post("/telemetry", batch);
    events.addAndGet(batch.size());
    batch.stream()
        .filter(event -> event.path("type").asText().equals("served"))
        .forEach(event -> served.add(event.path("vehicle").asText()));
    awaited.addAndGet(
        batch.stream().mapToInt(event -> event.path("type").asText().equals("end") ? -2 : 1).sum());
    batch.stream()
        .filter(event -> event.has("exited_at"))
        .forEach(event -> traversals.merge(event.path("edge").asText(), 1L, Long::sum));
  }

  private void post(String path, List<ObjectNode> batch) {
    String body = batch.stream().map(JsonNode::toString).collect(Collectors.joining("\n"));
    Rig.eventually()
        .until(
            () ->
                gateways
                    .get(posts.incrementAndGet() % gateways.size())
                    .post(path, body)
                    .filter(response -> response.statusCode() == 202)
                    .isPresent());
  }

  /** Closes a street soon and briefly, and now and then again next year. */
  private void closeStreet() {
    int x = random.nextInt(SIDE - 1);
    int y = random.nextInt(SIDE);
    String edge = Grid.edge(Grid.node(x, y), Grid.node(x + 1, y));
    boolean ahead = plannedClosures.size() < MOST_PLANNED && random.nextBoolean();
    double fromS = nowS + (ahead ? Duration.ofDays(365).toSeconds() : 60);
    post(
        "/conditions",
        List.of(
            JsonNodeFactory.instance
                .objectNode()
                .put("type", "closed")
                .put("edge", edge)
                .put("at", Telemetry.time(nowS))
                .put("from", Telemetry.time(fromS))
                .put("until", Telemetry.time(fromS + 120))));
    if (ahead) {
      plannedClosures.add(Telemetry.time(fromS));
    }
    nextClosureS = nowS + CLOSURE_EVERY_S;
  }

  private void drive() {
    long lastMs = System.currentTimeMillis();
    while (!agenda.isEmpty()) {
      Rig.eventually().alias("advice").until(() -> awaited.get() - answered.get() < MOST_AHEAD);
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
      if (nowS >= nextClosureS && !stopping) {
        closeStreet();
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
    List<int[]> corners = new ArrayList<>(List.of(at.clone()));
    while (!Arrays.equals(at, goal)) {
      int axis = at[0] == goal[0] ? 1 : at[1] == goal[1] ? 0 : random.nextInt(2);
      at[axis] += Integer.signum(goal[axis] - at[axis]);
      corners.add(at.clone());
    }
    if (random.nextInt(4) == 0) {
      planFixes(van, startS, corners);
    } else {
      planEdges(van, startS, corners.stream().map(each -> Grid.node(each[0], each[1])).toList());
    }
  }

  /** A third of these trips are tours, with a stop at their second junction. */
  private void planEdges(Telemetry van, double startS, List<String> nodes) {
    int blocks = nodes.size() - 1;
    ObjectNode trip =
        random.nextInt(4) == 0
            ? van.trip(startS, nodes.get(0), nodes.get(blocks))
            : van.trip(startS, nodes.get(0), nodes.get(blocks), 1.2 * Grid.BLOCK_S * blocks);
    boolean tour = random.nextInt(3) == 0;
    if (tour) {
      trip.putArray("stops")
          .addObject()
          .put("stop", "door")
          .put("place", nodes.get(1))
          .put("service_s", 10)
          .put("deadline", Telemetry.time(startS + 60));
    }
    schedule(startS, trip, false);
    boolean silent = random.nextDouble() < load.silentShare;
    endings.put(van.vehicle(), silent ? "ended" : "arrived");
    double atS = startS;
    int driven = silent ? blocks / 2 : blocks;
    for (int k = 1; k <= driven; k++) {
      String edge = Grid.edge(nodes.get(k - 1), nodes.get(k));
      // Time lost on a street beside the stop may be its service, and would then not be learned.
      double tookS = tour && k <= 2 ? 0.6 * Grid.BLOCK_S : blockS();
      schedule(atS + 1, van.progress(edge, atS, atS + 1), false);
      schedule(atS + tookS, van.traversal(edge, atS, tookS), k == driven);
      atS += tookS;
      if (tour && k == 1) {
        atS += 10;
        schedule(atS, van.event("served", atS).put("stop", "door"), false);
      }
    }
  }

  /**
   * Fixes from the middle of the first street to that of the last. Those between are driven whole.
   */
  private void planFixes(Telemetry van, double startS, List<int[]> corners) {
    int last = corners.size() - 2;
    ObjectNode trip =
        van.event("trip", startS)
            .put("deadline", Telemetry.time(startS + 1.2 * Grid.BLOCK_S * last));
    place(trip.putObject("origin"), corners, 0, 0.5);
    place(trip.putObject("destination"), corners, last, 0.5);
    schedule(startS, trip, false);
    endings.put(van.vehicle(), "arrived");
    double atS = startS;
    for (int k = 0; k <= last; k++) {
      for (double share : k == 0 ? List.of(0.55, 0.8) : List.of(0.2, 0.5, 0.8)) {
        atS += blockS() / 3;
        schedule(atS, place(van.event("position", atS), corners, k, share), false);
      }
      if (k > 0 && k < last) {
        int[] from = corners.get(k);
        int[] to = corners.get(k + 1);
        traversals.merge(
            Grid.edge(Grid.node(from[0], from[1]), Grid.node(to[0], to[1])), 1L, Long::sum);
      }
    }
    schedule(atS + 1, van.event("end", atS + 1), true);
  }

  private static ObjectNode place(ObjectNode point, List<int[]> corners, int street, double share) {
    int[] from = corners.get(street);
    int[] to = corners.get(street + 1);
    return point
        .put("lon", Grid.degrees(from[0] + share * (to[0] - from[0])))
        .put("lat", Grid.degrees(from[1] + share * (to[1] - from[1])))
        .put("heading", (Math.toDegrees(Math.atan2(to[0] - from[0], to[1] - from[1])) + 360) % 360);
  }

  private double blockS() {
    return Grid.BLOCK_S * Math.exp(0.25 * random.nextGaussian());
  }

  private void schedule(double atS, ObjectNode event, boolean last) {
    agenda.add(new Due(atS, planned++, event, last));
  }
}
