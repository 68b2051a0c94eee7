package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.simulators.internal.traffic.Traffic;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Situation;
import java.util.HashMap;
import java.util.Map;

/** Learns from the background cars' reports as the service would. */
final class Reports implements Traffic.Telemetry {
  private final OfflineModel model;
  private final Guide guide = new Guide();
  private final Map<Long, Trip> trips = new HashMap<>();

  Reports(OfflineModel model) {
    this.model = model;
  }

  @Override
  public void report(long car, Event event) {
    Trip trip = trips.computeIfAbsent(car, id -> new Trip("car-" + id, "1"));
    guide
        .on(trip, event, Situation.of(model.current(), event.atMs()))
        .lessons()
        .forEach(model::learn);
    if (event instanceof Event.End) {
      trips.remove(car);
    }
  }
}
