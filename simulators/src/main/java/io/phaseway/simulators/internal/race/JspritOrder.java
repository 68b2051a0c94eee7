package io.phaseway.simulators.internal.race;

import com.graphhopper.jsprit.core.algorithm.VehicleRoutingAlgorithm;
import com.graphhopper.jsprit.core.algorithm.box.Jsprit;
import com.graphhopper.jsprit.core.problem.Location;
import com.graphhopper.jsprit.core.problem.VehicleRoutingProblem;
import com.graphhopper.jsprit.core.problem.job.Service;
import com.graphhopper.jsprit.core.problem.solution.VehicleRoutingProblemSolution;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TimeWindow;
import com.graphhopper.jsprit.core.problem.solution.route.activity.TourActivity;
import com.graphhopper.jsprit.core.problem.vehicle.VehicleImpl;
import com.graphhopper.jsprit.core.util.FastVehicleRoutingTransportCostsMatrix;
import com.graphhopper.jsprit.core.util.Solutions;
import io.phaseway.solver.internal.tour.Stop;
import java.util.BitSet;
import java.util.List;
import java.util.Random;

/**
 * The rival's order of stops: that of jsprit, which works on fixed times and forbids lateness.
 *
 * @param meansS between the stops in order; the row and column after theirs are the origin and the
 *     finish
 * @param iterations of jsprit's search, whose own default is 2,000
 */
public record JspritOrder(List<Stop> stops, double[][] meansS, long atMs, int iterations) {

  /**
   * The order with all times multiplied by a padding. If that leaves no room for every stop, it is
   * tried without. A stop that still has none loses its deadline, and goes where it costs least.
   */
  public List<Stop> solve(double padding) {
    BitSet lost = new BitSet();
    VehicleRoutingProblemSolution solution = solve(padding, lost);
    if (padding > 1 && !solution.getUnassignedJobs().isEmpty()) {
      solution = solve(1, lost);
    }
    while (!solution.getUnassignedJobs().isEmpty()) {
      solution.getUnassignedJobs().forEach(job -> lost.set(Integer.parseInt(job.getId())));
      solution = solve(1, lost);
    }
    return solution.getRoutes().iterator().next().getActivities().stream()
        .map(
            activity ->
                stops.get(Integer.parseInt(((TourActivity.JobActivity) activity).getJob().getId())))
        .toList();
  }

  private VehicleRoutingProblemSolution solve(double padding, BitSet lost) {
    int count = stops.size();
    FastVehicleRoutingTransportCostsMatrix.Builder costs =
        FastVehicleRoutingTransportCostsMatrix.Builder.newInstance(count + 2, false);
    for (int from = 0; from <= count; from++) {
      for (int to = 0; to <= count; to++) {
        costs.addTransportTimeAndDistance(
            from, to == count ? count + 1 : to, padding * meansS[from][to], meansS[from][to]);
      }
    }
    VehicleRoutingProblem.Builder problem =
        VehicleRoutingProblem.Builder.newInstance()
            .setFleetSize(VehicleRoutingProblem.FleetSize.FINITE)
            .setRoutingCost(costs.build())
            .addVehicle(
                VehicleImpl.Builder.newInstance("van")
                    .setStartLocation(Location.newInstance(count))
                    .setEndLocation(Location.newInstance(count + 1))
                    .build());
    for (int k = 0; k < count; k++) {
      Stop stop = stops.get(k);
      double untilS =
          lost.get(k) || !stop.hasDeadline() ? Double.MAX_VALUE : Math.max(0, stop.deadlineS(atMs));
      problem.addJob(
          Service.Builder.newInstance("" + k)
              .setLocation(Location.newInstance(k))
              .setServiceTime(padding * stop.serviceS())
              .setTimeWindow(TimeWindow.newInstance(Math.max(0, stop.earliestS(atMs)), untilS))
              .build());
    }
    VehicleRoutingAlgorithm search =
        Jsprit.Builder.newInstance(problem.build()).setRandom(new Random(1)).buildAlgorithm();
    search.setMaxIterations(iterations);
    return Solutions.bestOf(search.searchSolutions());
  }
}
