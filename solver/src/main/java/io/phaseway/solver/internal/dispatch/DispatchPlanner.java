package io.phaseway.solver.internal.dispatch;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Situation;
import io.phaseway.solver.internal.query.TourAnswer;
import io.phaseway.solver.internal.tour.Cargoes;
import io.phaseway.solver.internal.tour.Departure;
import io.phaseway.solver.internal.tour.Shift;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Tour;
import io.phaseway.solver.internal.tour.TourPlanner;
import io.phaseway.solver.internal.tour.TourProblem;
import io.phaseway.solver.internal.tour.TourTerms;
import io.phaseway.solver.internal.tour.TourVehicle;
import io.phaseway.solver.internal.vrp.RuinAndRecreate;
import io.phaseway.solver.internal.vrp.SearchBudget;
import io.phaseway.solver.internal.vrp.StopGroups;
import io.phaseway.solver.internal.vrp.VrpProblem;
import io.phaseway.solver.internal.vrp.VrpStop;
import io.phaseway.solver.internal.vrp.VrpTour;
import java.time.Instant;
import java.time.LocalDate;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.function.DoubleSupplier;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * Shares a day's stops among the vehicles. Each tour is then answered as {@code tour} answers it.
 */
public final class DispatchPlanner {
  /** The search of a small plan has nothing more to find after so many thousand rounds a stop. */
  private static final int EFFORT_PER_STOP = 2;

  /**
   * By default the rounds fill about a third of the time limit on a modest machine, so that a busy
   * one still gives the same plan. With tight windows one takes this long, and so much more for
   * each stop.
   */
  private static final double ROUND_S = 100e-6;

  private static final double ROUND_PER_STOP_S = 0.25e-6;
  private static final double ROUNDS_SHARE = 0.33;

  private static final int ROUNDS_PER_JUDGEMENT = 300;
  private static final int LEAST_JUDGEMENTS = 60;

  /** Kept back for the final forecasts: so much for each stop, or more if the legs were slow. */
  private static final double FORECAST_S = 0.003;

  private static final double FORECAST_SHARE_OF_LEGS = 0.3;

  /** Of the limit, kept back for starting and for the output. */
  private static final double OUTPUT_SHARE = 0.03;

  /** Of the progress shown, so much is the planning of the legs. */
  public static final double LEGS_SHARE = 0.2;

  private final Planner planner;
  private final Situation situation;
  private final DispatchRequest request;
  private final Network network;
  private final Places places;
  private final List<TourVehicle> vehicles;
  private final TourProblem problem;
  private final Eligibility eligibility;

  public DispatchPlanner(
      Planner planner, Situation situation, Places places, DispatchRequest request) {
    this.planner = planner;
    this.situation = situation;
    this.request = request;
    this.places = places;
    network = situation.graph().network();
    Set<String> ids = request.stops().stream().map(Stop::id).collect(Collectors.toSet());
    vehicles =
        request.vehicles().stream()
            .map(vehicle -> vehicle.from(request.atMs(), request.costs().forFleet(), ids))
            .toList();
    problem = new TourProblem(request.stops(), vehicles, situation.graph());
    eligibility = new Eligibility(request, situation.graph().network(), places);
  }

  /**
   * The best plan found. Its legs and a first plan are made however short the time limit is.
   *
   * @param elapsedS the seconds that count against that limit so far
   * @param progress is told the share of the work that is done
   */
  public DispatchAnswer plan(DoubleSupplier elapsedS, DoubleConsumer progress) {
    eligibility.planLegs(problem, planner, situation, share -> progress.accept(LEGS_SHARE * share));
    VrpProblem vrp = problem.vrp(eligibility::legs, eligibility::takers);
    int count = request.stops().size();
    long effort = effort(request.search(), count);
    double beganS = elapsedS.getAsDouble();
    double leftS =
        (1 - OUTPUT_SHARE) * request.search().timeLimitS()
            - beganS
            - Math.max(FORECAST_S * count, FORECAST_SHARE_OF_LEGS * beganS);
    SearchBudget budget =
        new SearchBudget(
            1000 * effort,
            (int) (LEAST_JUDGEMENTS + 1000 * effort / ROUNDS_PER_JUDGEMENT),
            request.search().seed(),
            () -> leftS <= 0 ? 1 : (elapsedS.getAsDouble() - beganS) / leftS,
            share -> progress.accept(LEGS_SHARE + (1 - LEGS_SHARE) * share));
    TourPlanner tours = new TourPlanner(planner, situation);
    RuinAndRecreate.Result found =
        new RuinAndRecreate(vrp, budget)
            .solve(
                each ->
                    vehicles.get(each.vehicle()).fixedCostS()
                        + tours.costS(tour(each), departure(each), count));
    return answer(found, vrp, effort);
  }

  private static long effort(DispatchRequest.Search search, int stops) {
    double rounds = ROUNDS_SHARE * search.timeLimitS() / (ROUND_S + ROUND_PER_STOP_S * stops);
    return search.effort() > 0
        ? search.effort()
        : Math.max(1, Math.min((long) EFFORT_PER_STOP * stops, (long) (rounds / 1000)));
  }

  private Tour tour(VrpTour found) {
    int count = request.stops().size();
    return vehicles
        .get(found.vehicle())
        .empty()
        .with(
            found.stops().stream()
                .map(k -> k < count ? eligibility.stop(k, found.vehicle()) : problem.stops().get(k))
                .toList());
  }

  private Departure departure(VrpTour found) {
    Departure earliest = vehicles.get(found.vehicle()).departure();
    return Departure.of(earliest.from(), earliest.atMs() + Math.round(1000 * found.delayS()))
        .by(earliest.kind());
  }

  private DispatchAnswer answer(RuinAndRecreate.Result found, VrpProblem vrp, long effort) {
    BitSet assigned = new BitSet();
    int[] sizes = new int[vehicles.size()];
    for (VrpTour tour : found.tours()) {
      tour.stops().forEach(assigned::set);
      sizes[tour.vehicle()] = tour.stops().size();
    }
    StopGroups groups = new StopGroups(vrp.stops().toArray(VrpStop[]::new));
    List<DispatchAnswer.PlannedTour> tours = found.tours().stream().map(this::planned).toList();
    ToDoubleFunction<ToDoubleFunction<TourAnswer>> total =
        figure -> tours.stream().map(DispatchAnswer.PlannedTour::answer).mapToDouble(figure).sum();
    return new DispatchAnswer(
        Instant.ofEpochMilli(request.atMs()).toString(),
        tours,
        IntStream.range(0, request.stops().size())
            .filter(k -> !assigned.get(k))
            .mapToObj(k -> eligibility.reason(k, groups.of(k), sizes, vrp))
            .toList(),
        IntStream.range(0, sizes.length)
            .filter(v -> sizes[v] == 0)
            .mapToObj(v -> request.vehicles().get(v).id())
            .toList(),
        requireNonNull(Advice.chance(total.applyAsDouble(TourAnswer::expectedLateStops))),
        Advice.seconds(total.applyAsDouble(TourAnswer::expectedDrivingS)),
        Advice.seconds(total.applyAsDouble(TourAnswer::expectedWaitingS)),
        effort,
        found.cutShort(),
        request.notes());
  }

  private DispatchAnswer.PlannedTour planned(VrpTour found) {
    PlanVehicle vehicle = request.vehicles().get(found.vehicle());
    long departureMs = departure(found).atMs();
    Tour searched = tour(found);
    Shift shift = vehicle.shift().from(departureMs);
    Places own = places.of(vehicle.kind());
    List<Stop> placed = searched.stops().stream().map(stop -> stop.on(own, departureMs)).toList();
    Tour tour = new Tour(placed, searched.finish(), request.costs(), shift);
    StopList stops = new StopList(tour.stops(), false, tour.costs(), shift, List.of());
    String day =
        LocalDate.ofInstant(Instant.ofEpochMilli(request.atMs()), request.zone()).toString();
    return new DispatchAnswer.PlannedTour(
        vehicle.id(),
        vehicle.kind().name(),
        Instant.ofEpochMilli(departureMs).toString(),
        TourTerms.instant(shift.endMs()),
        Cargoes.atStart(tour.stops()),
        shift.capacity().isEmpty() ? null : shift.capacity(),
        TourAnswer.of(
            planner,
            situation,
            new TourAnswer.Asked(
                vehicle.kind(), vehicle.start().place(), stops, tour.finish(), departureMs, null)),
        TripEvent.announcing(vehicle, day, request.announcedMs(), tour, network));
  }
}
