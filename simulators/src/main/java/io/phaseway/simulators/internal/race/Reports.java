package io.phaseway.simulators.internal.race;

import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.simulators.internal.traffic.Traffic;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Situation;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.plan.Plan;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Learns from the background cars' reports as the service would. */
final class Reports implements Traffic.Telemetry, Guide.Listener {
  private final OfflineModel model;
  private final Guide guide = new Guide();
  private final Map<Long, Trip> trips = new HashMap<>();

  Reports(OfflineModel model) {
    this.model = model;
  }

  @Override
  public void report(long car, Event event) {
    Trip trip = trips.computeIfAbsent(car, id -> new Trip("car-" + id, "1"));
    guide.onEvent(trip, event, Situation.of(model.current(), event.atMs()), this);
    if (event instanceof Event.End) {
      trips.remove(car);
    }
  }

  @Override
  public void advice(Advice advice, @Nullable Plan plan) {
    throw new IllegalStateException("an unannounced trip got advice");
  }

  @Override
  public void lesson(Lesson lesson) {
    model.learn(lesson);
  }
}
