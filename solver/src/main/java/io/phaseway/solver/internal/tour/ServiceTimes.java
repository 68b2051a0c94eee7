package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.fitting.internal.model.Shapes;
import io.phaseway.network.internal.graph.Network;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The time spent at stops: what is expected of them, and what a finished visit teaches. */
public final class ServiceTimes {
  private static final QuantileTable NONE = QuantileTable.fixed(0);

  /** The rest of a stand that nothing explains, over its length so far: a Pareto law. */
  private static final QuantileTable OVERSTAY =
      QuantileTable.of(share -> Math.pow(1 - share, -1 / TOURS.overstayTail()) - 1);

  /** Powers and variations are rounded to a hundredth, so that a fleet's stops share tables. */
  private static final double STEPS = 100;

  private static final Cache<Law, QuantileTable> TABLES =
      Caffeine.newBuilder().executor(Runnable::run).maximumSize(2000).build();

  private static final LoadingCache<DoubleUnaryOperator, QuantileTable> OVERHEADS =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build(QuantileTable::signed);

  private record Law(HyperErlang shape, double power) {}

  private ServiceTimes() {}

  /** A stop's time as it was stated with its deviation, or else as the fleet has shown it. */
  public static ServiceTime usual(Stop stop, PhGraph graph) {
    if (stop.isBreak()) {
      return stated(stop.serviceS(), Double.isNaN(stop.serviceSdS()) ? 0 : stop.serviceSdS(), null);
    }
    ServiceTime learned = graph.service(CustomerKeys.of(stop, graph.network()), stop.serviceS());
    return Double.isNaN(stop.serviceSdS())
        ? learned
        : stated(stop.serviceS(), stop.serviceSdS(), learned.parking());
  }

  private static ServiceTime stated(
      double meanS, double sdS, ServiceTime.@Nullable Parking parking) {
    double variation = sdS > 0 ? Math.exp(Math.rint(STEPS * Math.log(sdS / meanS)) / STEPS) : 0;
    HyperErlang shape = HyperErlang.withMoments(1, Math.max(1e-4, Math.min(30, variation)));
    return new ServiceTime(meanS, sdS, shape, 1, 0, parking);
  }

  static QuantileTable of(Stop stop, PhGraph graph) {
    return table(usual(stop, graph));
  }

  /** The chance that the driver does not make the stop. A time stated in full is believed. */
  public static double leftOutShare(Stop stop, PhGraph graph) {
    return Double.isNaN(stop.serviceSdS()) && !stop.isBreak()
        ? graph.leftOutShare(CustomerKeys.of(stop, graph.network()))
        : 0;
  }

  /** Yields the lessons of a finished tour, in which so many stops were made and these were not. */
  public static void teachLeftOut(
      int made, List<Stop> leftOut, long atMs, Network network, Consumer<Lesson> lessons) {
    lessons.accept(new Lesson.Round(made, leftOut.size()));
    leftOut.stream()
        .filter(stop -> !stop.isBreak())
        .forEach(stop -> lessons.accept(new Lesson.LeftOut(CustomerKeys.of(stop, network), atMs)));
  }

  /** What a leg that begins at a stop takes beyond its route's time; null if nothing. */
  static @Nullable QuantileTable overhead(PhGraph graph) {
    DoubleUnaryOperator overheadS = graph.overheadS();
    return overheadS == null ? null : OVERHEADS.get(overheadS);
  }

  private static QuantileTable table(ServiceTime time) {
    if (time.meanS() == 0 || time.sdS() == 0) {
      return time.meanS() == 0 ? NONE : QuantileTable.fixed(time.meanS());
    }
    HyperErlang shape = time.shape();
    QuantileTable whole =
        TABLES.get(
            new Law(shape, 1), unused -> QuantileTable.of(share -> Shapes.quantile(shape, share)));
    QuantileTable unit =
        TABLES.get(
            new Law(shape, Math.rint(STEPS * time.power()) / STEPS),
            law -> whole.mapped(ratio -> Math.pow(ratio, law.power)));
    return unit.scaled(time.meanS() / unit.meanS(), 0);
  }

  /**
   * How much longer a vehicle stands that has been at one place, for these stops or for none, since
   * an instant. The further it is past their usual time, the likelier it stands for some other
   * reason, and such a stand goes on in proportion to its length so far.
   */
  public static QuantileTable remaining(List<Stop> stops, long sinceMs, long nowMs, PhGraph graph) {
    double meanS = 0;
    double variance = 0;
    double beginsS = (sinceMs - nowMs) / 1000.0;
    for (Stop stop : stops) {
      ServiceTime own = usual(stop, graph);
      beginsS = Math.max(beginsS, stop.earliestS(nowMs) - meanS);
      meanS += own.meanS();
      variance += own.sdS() * own.sdS();
    }
    QuantileTable whole =
        stops.size() == 1
            ? of(stops.get(0), graph)
            : table(stated(meanS, Math.sqrt(variance), null));
    if (beginsS >= 0) {
      return whole.scaled(1, beginsS);
    }
    double elapsedS = -beginsS;
    double over = whole.below(elapsedS);
    QuantileTable overstay = OVERSTAY.scaled(elapsedS, 0);
    double odds = TOURS.overstayChance() * over;
    return over == 1
        ? overstay
        : QuantileTable.of(share -> whole.quantile(over + share * (1 - over)) - elapsedS)
            .mixed(overstay, odds / (odds + 1 - over));
  }

  /**
   * Yields the lessons of one stand that served these stops. Waiting for a window is no service,
   * and several customers share the time in proportion to their usual times.
   *
   * @param lat of the place where the vehicle stood; NaN if that was not seen
   */
  public static void teach(
      List<Stop> served,
      long arrivedMs,
      long leftMs,
      double lat,
      double lon,
      PhGraph graph,
      Consumer<Lesson> lessons) {
    // A driver who left before a window opened did not wait for it.
    long beganMs = arrivedMs;
    double usualS = 0;
    for (Stop stop : served) {
      long opensMs = stop.earliestMs() < leftMs ? stop.earliestMs() : Stop.ANY_TIME;
      beganMs = opensMs > arrivedMs ? Math.max(beganMs, opensMs - (long) (1000 * usualS)) : beganMs;
      usualS += weightS(stop, graph);
    }
    if (leftMs <= beganMs) {
      return;
    }
    double factor = (leftMs - beganMs) / 1000.0 / usualS;
    Map<Long, List<Stop>> byCustomer =
        served.stream()
            .filter(stop -> !stop.isBreak())
            .collect(
                Collectors.groupingBy(
                    stop -> CustomerKeys.of(stop, graph.network()),
                    TreeMap::new,
                    Collectors.toList()));
    byCustomer.forEach(
        (customer, stops) -> {
          double tookS =
              factor
                  * stops.stream().mapToDouble(stop -> weightS(stop, graph)).sum()
                  / stops.size();
          double statedS = stops.stream().mapToDouble(Stop::serviceS).sum() / stops.size();
          boolean corrected = stops.stream().allMatch(stop -> Double.isNaN(stop.serviceSdS()));
          lessons.accept(new Lesson.Visit(customer, leftMs, statedS, tookS, lat, lon));
          lessons.accept(new Lesson.Service(corrected ? statedS : 0, tookS));
        });
  }

  /** Stops of which nothing is known count alike. */
  private static double weightS(Stop stop, PhGraph graph) {
    return Math.max(1, usual(stop, graph).meanS());
  }
}
