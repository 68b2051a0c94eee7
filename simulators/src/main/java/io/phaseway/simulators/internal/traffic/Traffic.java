package io.phaseway.simulators.internal.traffic;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.solver.internal.guide.Event;
import java.time.Duration;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.random.RandomGenerator;

/**
 * One world's traffic on a network, advanced a second at a time. The same seed gives the same
 * traffic. Not for several threads.
 */
public final class Traffic {
  public static final long STEP_MS = 1_000;

  private static final long HOUR_MS = 3_600_000;

  /**
   * A car held this long by a full edge squeezes in, which keeps the town from locking up for good.
   */
  private static final long PATIENCE_MS = 30_000;

  /** Before that, from this long on, it looks for another way. */
  private static final long DIVERT_MS = 15_000;

  /** How much likelier a car is to turn into a side street with room than into any full road. */
  private static final int OPEN_ROAD = 20;

  private static final long PROGRESS_MS = 30_000;

  private final Network network;
  private final World world;
  private final RandomGenerator random;
  private final Link[] links;
  private final long room;
  private final double lengthM;
  private final double longestM;
  private final long peakMs;
  private final double peakHeight;
  private final int reporters;
  private final Telemetry telemetry;
  private long nowMs;
  private long nextId;
  private int cars;

  /** Hears the cars that report. Each car drives one trip, which it never announces. */
  @FunctionalInterface
  public interface Telemetry {
    void report(long car, Event event);
  }

  /** About {@code reporters} cars report at any time. */
  public Traffic(
      Network network, World world, long seed, long startMs, int reporters, Telemetry telemetry) {
    this.network = network;
    this.world = world;
    this.reporters = reporters;
    this.telemetry = telemetry;
    random = new SplittableRandom(seed);
    nowMs = startMs;
    links = new Link[network.edgeCount()];
    Arrays.setAll(links, edge -> new Link(network, edge, world.signals()));
    room = Arrays.stream(links).mapToLong(link -> link.room).sum();
    lengthM = Arrays.stream(links).mapToDouble(link -> link.lengthM).sum();
    longestM = Arrays.stream(links).mapToDouble(link -> link.lengthM).max().orElse(0);
    peakMs =
        startMs
            - Math.floorMod(startMs, 24 * HOUR_MS)
            + (long) (HOUR_MS * random.nextGaussian(8, 0.1));
    peakHeight = random.nextDouble(0.8, 1.2);
  }

  static double driverSlowness(RandomGenerator random) {
    return Math.exp(random.nextGaussian(0.05, 0.05));
  }

  static double edgeSlowness(RandomGenerator random) {
    return Math.exp(random.nextGaussian(0, 0.08));
  }

  public long nowMs() {
    return nowMs;
  }

  /** Chokes an edge for a while. */
  void incident(int edge, Duration length) {
    links[edge].incidentUntilMs = nowMs + length.toMillis();
  }

  /** An incident that lets nothing through for the first third of its length. */
  public void crash(int edge, Duration length) {
    incident(edge, length);
    links[edge].freeMs = nowMs + length.toMillis() / 3;
  }

  public void setClosed(int edge, boolean closed) {
    links[edge].closed = closed;
  }

  public boolean closed(int edge) {
    return links[edge].closed;
  }

  public void enter(Rider rider, int edge, long atMs) {
    Link link = links[edge];
    rider.enteredMs = atMs;
    rider.readyMs = link.readyMs(atMs, rider.slowness(edge));
    rider.ticket = link.departed + link.cars.size();
    rider.keepHeadway(link);
    link.riders.add(rider);
  }

  /** How far along its edge a rider has come: as its pace allows, and no further than the queue. */
  public double fraction(Rider rider, int edge) {
    Link link = links[edge];
    double driven =
        (double) (nowMs - rider.enteredMs) / Math.max(1, rider.readyMs - rider.enteredMs);
    double queued = (Math.max(0, rider.ticket - link.departed) + 1.0) / (link.room + 1);
    return Math.max(0, Math.min(driven, 1 - queued));
  }

  public void step() {
    long fromMs = nowMs;
    nowMs += STEP_MS;
    if (random.nextDouble() < world.incidentsPerKmHour() * lengthM / 1000 * STEP_MS / HOUR_MS) {
      incident(incidentEdge(), Duration.ofSeconds(random.nextLong(300, 1_200)));
    }
    double wanted = room * world.load((double) (nowMs - peakMs) / HOUR_MS, peakHeight);
    for (; cars < wanted; cars++) {
      Car car =
          new Car(
              nextId++,
              random.nextDouble() * wanted < reporters,
              driverSlowness(random),
              random.nextDouble(1_200, 6_000));
      drive(car, busyEdge(), fromMs);
    }
    for (int edge = 0; edge < links.length; edge++) {
      Link link = links[edge];
      if (!link.cars.isEmpty() || !link.riders.isEmpty()) {
        discharge(edge, link, fromMs);
      }
    }
  }

  /** By length, since a real map cuts its main roads into many more edges than they have blocks. */
  private int incidentEdge() {
    int edge = busyEdge();
    while (random.nextDouble() * longestM > links[edge].lengthM) {
      edge = busyEdge();
    }
    return edge;
  }

  /** A random edge, major ones twice as often. */
  private int busyEdge() {
    int edge = random.nextInt(links.length);
    return random.nextInt(2) < links[edge].lanes ? edge : busyEdge();
  }

  private void discharge(int edge, Link link, long fromMs) {
    if (link.green(fromMs)) {
      // Riders first: each takes the place of the car behind it, as a real car would.
      for (int k = link.riders.size() - 1; k >= 0; k--) {
        Rider rider = link.riders.get(k);
        if (rider.ticket <= link.departed && rider.readyMs < nowMs) {
          link.riders.remove(k);
          long exitedMs = Math.max(rider.readyMs, fromMs);
          int next = rider.reached(edge, rider.enteredMs, exitedMs);
          if (next >= 0) {
            enter(rider, next, exitedMs);
          }
        }
      }
      for (Car car = link.cars.peek(); car != null && leaves(car, edge, link, fromMs); ) {
        car = link.cars.peek();
      }
    }
    if ((fromMs / STEP_MS + edge) % 5 == 0) {
      for (Car car : link.cars) {
        if (car.reports && fromMs - car.reportedMs >= PROGRESS_MS) {
          car.reportedMs = fromMs;
          telemetry.report(car.id, new Event.Progress(edge, car.enteredMs, fromMs));
        }
      }
    }
  }

  private boolean leaves(Car car, int edge, Link link, long fromMs) {
    long exitedMs = Math.max(Math.max(car.readyMs, link.freeMs), fromMs);
    if (exitedMs >= nowMs) {
      return false;
    }
    if (car.next >= 0 && links[car.next].closed) {
      car.next = turn(edge);
    }
    if (car.next >= 0 && links[car.next].cars.size() >= links[car.next].room) {
      car.blockedMs = car.blockedMs == 0 ? fromMs : car.blockedMs;
      if (fromMs - car.blockedMs < PATIENCE_MS) {
        car.next = fromMs - car.blockedMs < DIVERT_MS ? car.next : turn(edge);
        return false;
      }
    }
    link.cars.remove();
    link.departed++;
    link.freeMs = exitedMs + link.headwayMs(exitedMs);
    link.riders.forEach(rider -> rider.keepHeadway(link));
    if (car.reports) {
      telemetry.report(car.id, new Event.Traversal(edge, car.enteredMs, exitedMs));
    }
    if (car.next >= 0) {
      drive(car, car.next, exitedMs);
    } else {
      cars--;
      if (car.reports) {
        telemetry.report(car.id, new Event.End(exitedMs));
      }
    }
    return true;
  }

  private void drive(Car car, int edge, long atMs) {
    car.enteredMs = atMs;
    car.reportedMs = atMs;
    car.blockedMs = 0;
    car.readyMs = links[edge].readyMs(atMs, car.slowness * edgeSlowness(random));
    car.leftM -= links[edge].lengthM + 1;
    car.next = car.leftM > 0 ? turn(edge) : -1;
    links[edge].cars.add(car);
  }

  private int turn(int edge) {
    KindRules.State rules = network.rules().of(network.rules().car()).untimed();
    int choice = -1;
    int total = 0;
    for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
      Link next = links[network.turnTo(turn)];
      if (network.isOpenTurn(turn)
          && !next.closed
          && !rules.banned(turn)
          && !rules.closed(network.turnTo(turn))) {
        // Drivers who kept joining a full road would lock a real map's ring roads for good.
        int weight = next.cars.size() >= next.room ? 1 : OPEN_ROAD * next.lanes * next.lanes;
        total += weight;
        choice = random.nextInt(total) < weight ? network.turnTo(turn) : choice;
      }
    }
    return choice;
  }
}
