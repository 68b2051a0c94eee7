package io.phaseway.simulators.internal.race;

import static java.util.Objects.requireNonNull;

import io.phaseway.simulators.internal.traffic.Rider;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Plan;

/**
 * Drives a trial by a service's advice. It teaches the model nothing, so that no strategy knows
 * more than another.
 */
final class AdvisedRider extends Rider {
  private final TripTrial trial;
  private final TripTrial.Entry entry;
  private final OfflineService service;
  private final Trip trip = new Trip("rider", "trial");

  AdvisedRider(TripTrial trial, TripTrial.Entry entry, OfflineService service) {
    super(trial.seed);
    this.trial = trial;
    this.entry = entry;
    this.service = service;
  }

  /** Announces the trip and returns its first edge. */
  int start() {
    Event start =
        Event.Start.between(
            trial.startMs, trial.origin, trial.destination, trial.deadlineMs(entry.deadline()));
    Plan first = requireNonNull(service.tell(trip, start));
    trial.promise(entry, first.probability());
    return first.route()[0];
  }

  @Override
  protected int reached(int edge, long enteredAtMs, long exitedMs) {
    Plan plan = service.tell(trip, new Event.Traversal(edge, enteredAtMs, exitedMs));
    if (plan == null) {
      trial.arrive(entry, exitedMs);
      return -1;
    }
    return plan.route()[0];
  }
}
