package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.plan.Situation;
import java.util.ArrayList;
import java.util.List;

/**
 * The rest of a tour in a given order, driven on many sampled days. On each of them a leg takes the
 * time that goes with its own start, the vehicle waits for windows, and service takes its time.
 * Times are seconds from the departure's instant.
 *
 * @param visits one for each of the tour's places
 * @param end when the finish is reached or, without one, the last service is over
 * @param drivingS the expected time on the road
 */
public record DayForecast(long atMs, List<Visit> visits, Forecast end, double drivingS) {

  /**
   * One place of the day.
   *
   * @param leg the plan that leads there, which says why if nothing does
   * @param chance of being on time; NaN without a deadline
   * @param legS the mean of the leg
   * @param serviceS the mean of the service
   */
  public record Visit(
      Stop stop, Plan leg, Forecast arrival, double chance, double legS, double serviceS) {
    public boolean reachable() {
      return leg.reachable();
    }

    double late() {
      return Double.isNaN(chance) ? 0 : 1 - chance;
    }
  }

  /** A place that cannot be reached is marked, and the day goes on from the one before. */
  public static DayForecast of(
      Tour tour, Departure departure, Legs legs, Situation situation, int dayCount) {
    return of(tour, departure, legs, situation, dayCount, 0);
  }

  /** The same for a vehicle that is so much later. */
  public static DayForecast of(
      Tour tour, Departure departure, Legs legs, Situation situation, int dayCount, double delayS) {
    SampledDays days = SampledDays.of(dayCount);
    long atMs = departure.atMs();
    float[] clockS = departure.startsS(days);
    float[] scores = new float[dayCount];
    float[] legS = new float[dayCount];
    for (int day = 0; day < dayCount; day++) {
      clockS[day] += (float) delayS;
    }
    SharedDelay shared = new SharedDelay(legs.planner(), situation, atMs, dayCount);
    List<Visit> visits = new ArrayList<>();
    Waypoint from = departure.from();
    SampledTimes left = new SampledTimes(clockS);
    boolean nonstop = false;
    double arriving = 1;
    double drivingS = 0;
    for (Stop stop : tour.places()) {
      Plan driven = visits.isEmpty() ? departure.firstLeg() : null;
      TourLeg leg =
          driven != null
              ? new TourLeg(driven, atMs)
              : legs.between(
                  from,
                  stop.place(),
                  after(atMs, left.quantile(0.5)),
                  after(atMs, left.quantile(0.005)),
                  after(atMs, left.quantile(0.995)),
                  departure,
                  situation);
      if (!leg.plan().reachable()) {
        visits.add(new Visit(stop, leg.plan(), left, stop.hasDeadline() ? 0 : Double.NaN, 0, 0));
        continue;
      }
      float factor = shared.next(leg.plan(), days.leg(visits.size()), nonstop, scores);
      leg.draw(atMs, clockS, scores, legS);
      float deadlineS = (float) stop.deadlineS(atMs);
      int onTime = 0;
      for (int day = 0; day < dayCount; day++) {
        clockS[day] += factor * legS[day];
        onTime += clockS[day] <= deadlineS ? 1 : 0;
      }
      // Under closure scenarios a leg may have no way at all, and then no later stop is on time.
      arriving *=
          situation.conditions().hazards().isEmpty()
              ? 1
              : leg.plan().forecast().probability(Float.MAX_VALUE);
      SampledTimes arrival = new SampledTimes(clockS);
      QuantileTable serviceS = ServiceTimes.of(stop, situation.graph());
      double meanLegS = arrival.meanS() - left.meanS();
      visits.add(
          new Visit(
              stop,
              leg.plan(),
              arrival,
              stop.hasDeadline() ? arriving * onTime / dayCount : Double.NaN,
              meanLegS,
              serviceS.meanS()));
      drivingS += meanLegS;
      serve(clockS, (float) stop.earliestS(atMs), serviceS, days.service(visits.size()));
      left = new SampledTimes(clockS);
      nonstop = stop.serviceS() == 0;
      from = stop.place();
    }
    return new DayForecast(atMs, visits, left, drivingS);
  }

  /** The expected number of stops that are late or cannot be reached by their deadline. */
  public double lateStops() {
    return visits.stream()
        .filter(visit -> !visit.stop.id().isEmpty())
        .mapToDouble(Visit::late)
        .sum();
  }

  /**
   * What the best order makes least. A late finish counts as a late stop, and so does each place
   * left out.
   */
  public double costS(double lateCostS) {
    return drivingS
        + lateCostS
            * visits.stream().mapToDouble(visit -> visit.reachable() ? visit.late() : 1).sum();
  }

  /**
   * The deadline that binds on the way to the first place: the last arrival there that, at mean
   * times, keeps it and every later stop on time. Stops that are lost anyway do not count.
   */
  public long bindingDeadlineMs() {
    double leaveByS = Double.POSITIVE_INFINITY;
    double arriveByS = leaveByS;
    for (int k = visits.size() - 1; k >= 0; k--) {
      Visit visit = visits.get(k);
      if (visit.reachable()) {
        // Arriving before the window opens gains nothing for the stops after it.
        double forLaterS = Math.max(visit.stop.earliestS(atMs), leaveByS - visit.serviceS);
        arriveByS =
            visit.chance >= TOURS.lostChance()
                ? Math.min(forLaterS, visit.stop.deadlineS(atMs))
                : forLaterS;
        leaveByS = arriveByS - visit.legS;
      }
    }
    return Double.isFinite(arriveByS) ? after(atMs, arriveByS) : Stop.NO_DEADLINE;
  }

  private static void serve(
      float[] clockS, float earliestS, QuantileTable serviceS, float[] scores) {
    for (int day = 0; day < clockS.length; day++) {
      clockS[day] = (clockS[day] < earliestS ? earliestS : clockS[day]) + serviceS.at(scores[day]);
    }
  }

  private static long after(long atMs, double seconds) {
    return atMs + Math.round(1000 * seconds);
  }
}
