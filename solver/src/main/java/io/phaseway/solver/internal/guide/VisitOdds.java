package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.network.internal.match.HaltOdds;
import io.phaseway.network.internal.match.HaltTuning;
import io.phaseway.solver.internal.guide.TourState.Call;
import io.phaseway.solver.internal.tour.ServiceTimes;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.Stops;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How well each stop of a tour explains one halt, by its place and by its length. */
final class VisitOdds {
  /** So many addresses are weighed for one halt, and so many of them together. */
  private static final int MOST_ADDRESSES = 6;

  private static final int MOST_TOGETHER = 3;

  /** Nothing that the order of the stops can say makes up for worse odds. */
  private static final double LEAST_LOG_ODDS = -6;

  private static final double CLEAR_LOG_ODDS = 5;

  /** A driver may report a stop so long before or after standing there. */
  private static final long REPORT_SLACK_MS = 60_000;

  private static final double WIDE_LOG_SD = 1.2;

  /**
   * Stops in a row at one place.
   *
   * @param chance that a vehicle which serves them stands on one of the halt's spots
   * @param afterS the driving from the first spot to the likeliest
   */
  private record Address(List<Call> calls, double chance, double walkM, double afterS) {}

  private final TourState tour;
  private final Halt halt;
  private final PhGraph graph;
  private final double metres;
  private final List<VisitCandidate> candidates = new ArrayList<>();
  private double planned;

  /**
   * Weighs a halt against its other explanations.
   *
   * @param origin where the tour began, while the vehicle has been to no stop; else null
   */
  VisitOdds(TourState tour, Halt halt, HaltOdds others, @Nullable Waypoint origin, PhGraph graph) {
    this.tour = tour;
    this.halt = halt;
    this.graph = graph;
    metres = halt.spots().stream().mapToDouble(Halt.Spot::metres).sum();
    if (halt.spots().isEmpty()) {
      return;
    }
    List<Address> near = addresses();
    List<Address> breaks = breaks();
    double otherwise = others.traffic() + others.stop();
    double loading = origin == null || near.isEmpty() ? 0 : loading(origin);
    for (int first = 0; first < near.size(); first++) {
      Call call = near.get(first).calls.get(0);
      // A tour often ends where it began, and loading there serves nothing but a first stop.
      double against =
          origin != null
                  && (call.equals(tour.next()) || call.status == StopStatus.SERVING)
                  && sameAddress(origin, call.stop.place(), graph.network())
              ? otherwise
              : otherwise + loading;
      for (int last = first; last < Math.min(near.size(), first + MOST_TOGETHER); last++) {
        weigh(near.subList(first, last + 1), against);
      }
      apart(near.get(first)).forEach(alone -> weigh(List.of(alone), against));
      for (Address rest : breaks) {
        weigh(List.of(near.get(first), rest), against);
      }
    }
    breaks.forEach(rest -> weigh(List.of(rest), otherwise));
    double best = candidates.stream().mapToDouble(VisitCandidate::logOdds).max().orElse(0);
    candidates.removeIf(each -> each.logOdds() < Math.min(best, CLEAR_LOG_ODDS) + LEAST_LOG_ODDS);
  }

  List<VisitCandidate> candidates() {
    return candidates;
  }

  /** How well the stops explain the halt, in the terms of {@link HaltOdds}. */
  double planned() {
    return planned;
  }

  static boolean sameAddress(Waypoint one, Waypoint other, Network network) {
    return Stops.samePlace(Stop.at("", one), Stop.at("", other), network);
  }

  /** Neighbours whose doors nearly coincide may still be served on visits of their own. */
  private static List<Address> apart(Address address) {
    List<Call> calls = address.calls;
    return calls.size() > MOST_TOGETHER
            || calls.stream().map(call -> call.stop.place()).distinct().count() == 1
        ? List.of()
        : calls.stream()
            .map(
                call ->
                    new Address(
                        List.of(call),
                        VISITS.outOfOrder() * address.chance,
                        address.walkM,
                        address.afterS))
            .toList();
  }

  /** How well it explains the halt that the vehicle has not yet set off. */
  private double loading(Waypoint origin) {
    Door depot = new Door(Stop.at("", origin), graph.network());
    double walkM =
        depot.isNear(halt.spots(), metres) ? depot.walkM(halt.spots().get(0)) : Double.NaN;
    if (walkM <= VISITS.doorM() && halt.spots().size() == 1) {
      return Double.POSITIVE_INFINITY;
    }
    return walkM <= VISITS.furtherM()
        ? HaltOdds.lasting(halt, halt.seconds(), HaltTuning.DEFAULT.stopS(), WIDE_LOG_SD)
        : 0;
  }

  /** In the tour's order. */
  private List<Address> addresses() {
    List<Address> near = new ArrayList<>();
    Call previous = null;
    for (Call call : tour.calls) {
      if (call.stop.place().equals(Stop.NOWHERE) || !mayBeMade(call)) {
        continue;
      }
      Address last = near.isEmpty() ? null : near.get(near.size() - 1);
      if (last != null
          && last.calls.get(last.calls.size() - 1).equals(previous)
          && Stops.samePlace(last.calls.get(0).stop, call.stop, graph.network())) {
        last.calls.add(call);
      } else {
        Address address = address(call);
        if (address != null) {
          near.add(address);
        }
      }
      previous = call;
    }
    while (near.size() > MOST_ADDRESSES) {
      near.remove(near.stream().min(Comparator.comparingDouble(this::weight)).orElseThrow());
    }
    return near;
  }

  /** The driver's word rules out a visit after a stop was done, and one before it was retried. */
  private boolean mayBeMade(Call call) {
    if (call.settled || call.reportedMs == StopVisit.UNKNOWN) {
      return !call.settled;
    }
    return call.isReported()
        ? halt.fromMs() <= call.reportedMs + REPORT_SLACK_MS
        : halt.fromMs() >= call.reportedMs - REPORT_SLACK_MS;
  }

  private @Nullable Address address(Call call) {
    // A door may be placed wrongly, so a halt in which a stop is reported may be that stop
    // anywhere.
    boolean reported =
        call.isReported() && call.reportedMs >= halt.sinceMs() && call.reportedMs <= halt.nextMs();
    Door door = new Door(call.stop, graph.network());
    double chance = reported ? VISITS.outOfOrder() : 0;
    double leastM = Double.POSITIVE_INFINITY;
    double afterS = 0;
    if (door.isNear(halt.spots(), metres)) {
      ServiceTime.Parking parking = ServiceTimes.usual(call.stop, graph).parking();
      double most = 0;
      for (Halt.Spot spot : halt.spots()) {
        double walkM = door.walkM(spot);
        double density = door.density(spot, walkM, parking);
        chance += spot.metres() * density;
        leastM = Math.min(leastM, walkM);
        afterS = density > most ? spot.afterS() : afterS;
        most = Math.max(most, density);
      }
      if (halt.kind() == Halt.Kind.HIDDEN && tour.matched && leastM <= VISITS.reachM()) {
        chance += VISITS.unseenDetour() * Math.exp(-leastM / (2 * VISITS.furtherM()));
      }
    }
    return chance > 0
        ? new Address(new ArrayList<>(List.of(call)), Math.min(1, chance), leastM, afterS)
        : null;
  }

  /** A break is taken anywhere, and seldom outside its window. */
  private List<Address> breaks() {
    List<Address> breaks = new ArrayList<>();
    for (Call call : tour.calls) {
      if (call.stop.isBreak() && mayBeMade(call) && breaks.size() < MOST_TOGETHER) {
        boolean due =
            halt.untilMs() >= call.stop.earliestMs() && halt.fromMs() <= call.stop.deadlineMs();
        // A driver who announces a pause has more often begun a break than not.
        double perKm =
            VISITS.breaksPerKm() * (halt.kind() == Halt.Kind.ANNOUNCED ? 1 / VISITS.caution() : 1);
        double chance = Math.min(1, metres * perKm / 1000) * (due ? 1 : VISITS.oddLength());
        breaks.add(new Address(List.of(call), chance, due ? 0 : 2 * VISITS.furtherM(), 0));
      }
    }
    return breaks;
  }

  /** Roughly how likely an address is before the order is worked out. */
  private double weight(Address address) {
    Call call = address.calls.get(0);
    boolean due =
        call.isReported()
            || (call.status == StopStatus.SERVED
                ? call.evidence != Evidence.SEEN
                : call.status != StopStatus.AHEAD)
            || call.equals(tour.next());
    return address.chance * (due ? 1 : VISITS.passes());
  }

  /** Adds the reading that the halt served these addresses, one after the other. */
  private void weigh(List<Address> addresses, double against) {
    Address nearest =
        addresses.stream().max(Comparator.comparingDouble(Address::chance)).orElseThrow();
    double place = 1;
    double meanS = 0;
    double variance = 0;
    double waitS = 0;
    double[] endsS = new double[addresses.size()];
    for (int k = 0; k < endsS.length; k++) {
      Address address = addresses.get(k);
      place *= address.equals(nearest) ? address.chance : besides(address);
      for (Call call : address.calls) {
        ServiceTime usual = ServiceTimes.usual(call.stop, graph);
        boolean known = usual.meanS() > 0 || call.stop.statesService();
        double ownS =
            known ? Math.max(2 * HaltTuning.DEFAULT.shortestS(), usual.meanS()) : VISITS.unknownS();
        waitS = Math.max(waitS, call.stop.earliestS(halt.fromMs()) - meanS);
        meanS += ownS;
        variance += usual.meanS() > 0 ? usual.sdS() * usual.sdS() : ownS * ownS;
      }
      endsS[k] = meanS;
    }
    double likelihood = place * length(meanS, variance, waitS);
    planned += endsS.length == 1 ? likelihood * weight(nearest) / nearest.chance : 0;
    double odds = likelihood * (halt.open() ? Math.pow(VISITS.caution(), endsS.length) : 1);
    double logOdds = Math.log(odds / Math.max(Double.MIN_NORMAL, against));
    if (logOdds >= LEAST_LOG_ODDS) {
      boolean hidden = halt.kind() == Halt.Kind.HIDDEN;
      Halt.Spot spot = halt.spots().get(0);
      boolean seen = halt.spots().size() == 1 && !hidden && tour.matched;
      candidates.add(
          new VisitCandidate(
              times(addresses, endsS, nearest),
              halt.kind(),
              halt.open(),
              halt.fromMs(),
              hidden ? halt.nextMs() : halt.untilMs(),
              logOdds,
              halt.partial() ? Math.log(odds / (against + continuing())) : logOdds,
              seen ? spot.lat() : Double.NaN,
              seen ? spot.lon() : Double.NaN));
    }
  }

  /** The chance that the same halt takes in a further address. */
  private double besides(Address address) {
    return halt.kind() == Halt.Kind.HIDDEN && tour.matched
        ? VISITS.drivesOnUnseen() * address.chance
        : VISITS.walksOn() * Math.exp(-address.walkM / VISITS.furtherM());
  }

  /** How well it explains a partial halt that the visit before it merely went on. */
  private double continuing() {
    return (halt.kind() == Halt.Kind.HIDDEN ? 1 : VISITS.drifts())
        / (halt.open() ? 1 : Math.max(VISITS.unknownS(), halt.seconds()));
  }

  private double length(double meanS, double variance, double waitS) {
    double logSd = Math.max(VISITS.leastLogSd(), Math.sqrt(Math.log1p(variance / (meanS * meanS))));
    double medianS = meanS * Math.exp(-logSd * logSd / 2);
    double atOnce = lasting(halt.seconds(), medianS, logSd);
    if (waitS <= 0) {
      return atOnce;
    }
    double waited =
        halt.open() || halt.seconds() > waitS ? lasting(halt.seconds() - waitS, medianS, logSd) : 0;
    return VISITS.servesEarly() * atOnce + (1 - VISITS.servesEarly()) * waited;
  }

  private double lasting(double seconds, double medianS, double logSd) {
    return (1 - VISITS.oddLength()) * HaltOdds.lasting(halt, seconds, medianS, logSd)
        + VISITS.oddLength() * HaltOdds.lasting(halt, seconds, medianS, WIDE_LOG_SD);
  }

  /** Addresses share the halt in proportion to their usual times. */
  private List<VisitCandidate.Times> times(
      List<Address> addresses, double[] endsS, Address nearest) {
    boolean hidden = halt.kind() == Halt.Kind.HIDDEN;
    double msPerS = (halt.untilMs() - halt.fromMs()) / endsS[endsS.length - 1];
    List<VisitCandidate.Times> times = new ArrayList<>();
    for (int k = 0; k < endsS.length; k++) {
      Address address = addresses.get(k);
      double afterS = address.calls.get(0).stop.isBreak() ? nearest.afterS : address.afterS;
      long fromMs = halt.fromMs() + (hidden ? Math.round(1000 * afterS) : 0);
      long arrivedMs = fromMs + (k == 0 ? 0 : Math.round(msPerS * endsS[k - 1]));
      long leftMs = Math.min(halt.nextMs(), fromMs + Math.round(msPerS * endsS[k]));
      address.calls.forEach(
          call ->
              times.add(
                  new VisitCandidate.Times(call.stop.id(), Math.min(arrivedMs, leftMs), leftMs)));
    }
    return times;
  }
}
