package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.service.InputProducer;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Totals;
import java.util.List;
import java.util.function.IntPredicate;

/** Times how long a backlog of telemetry takes, for the service and for the floor alike. */
final class Backlogs {
  static final int DESTINATIONS = 200;

  /** Events for each trip, to warm up and then to be timed. */
  static final int WARM = 20;

  static final int DRAINED = 15;

  /** Traversals of each edge that a warm model has learned before the trips begin. */
  private static final int HISTORY = 25;

  private Backlogs() {}

  /** The floor's seconds. It is quick, so it takes the whole backlog once more to warm up. */
  static double echo(Rig rig, Load load, Answers echoes) {
    int trips = load.starts().size();
    drain(rig, load.traversals(), trips, sent -> echoes.count.get() >= sent);
    long before = echoes.count.get();
    return drain(rig, load.traversals(), trips, sent -> echoes.count.get() >= before + sent);
  }

  /** The service's seconds to answer and learn, after it was {@code taught} so many lessons. */
  static double answer(Rig rig, Pipeline pipeline, Load load, long taught) {
    Totals totals = pipeline.live().totals();
    int trips = start(rig, pipeline, load);
    return drain(
        rig,
        load.traversals(),
        trips,
        sent ->
            totals.get(Count.ACCEPTED) >= trips + sent
                && totals.get(Count.LESSONS) >= taught + sent);
  }

  /** Returns the number of trips, once each has its policy. */
  static int start(Rig rig, Pipeline pipeline, Load load) {
    int trips = load.starts().size();
    rig.release(load.starts());
    Rig.secondsUntil(
        () ->
            pipeline.live().totals().get(Count.ACCEPTED) >= trips
                && pipeline.live().policies().size() >= DESTINATIONS);
    return trips;
  }

  /** Returns the number of lessons, once the model holds them. */
  static int teach(Pipeline pipeline, PhGraph graph) {
    List<InputProducer.Item> lessons = Load.history(graph, HISTORY);
    pipeline.inlet().publish(Topic.LESSONS, lessons);
    int count = lessons.size();
    Rig.secondsUntil(() -> pipeline.live().graph().observations() >= count);
    return count;
  }

  /** The seconds that the timed backlog takes; {@code done} is asked about the number sent. */
  static double drain(Rig rig, List<InputProducer.Item> events, int trips, IntPredicate done) {
    int warm = WARM * trips;
    int all = (WARM + DRAINED) * trips;
    rig.release(events.subList(0, warm));
    Rig.secondsUntil(() -> done.test(warm));
    rig.release(events.subList(warm, all));
    return Rig.secondsUntil(() -> done.test(all));
  }
}
