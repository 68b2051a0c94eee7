package io.phaseway.fitting.internal.learner;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** A street of edges e0, e1 and so on, each typically 20 s, and a model that learns from it. */
final class Street {
  static final ZoneId TORONTO = ZoneId.of("America/Toronto");
  static final long MINUTE = 60_000;
  static final long HOUR = 60 * MINUTE;
  static final long DAY = 24 * HOUR;

  /** A Monday, six days before the clocks go forward. */
  static final long NOON = at("2026-03-02T12:00");

  final Network network;
  final LearningSettings settings;
  final OfflineModel model;
  final List<Lesson> lessons = new ArrayList<>();
  final SplittableRandom random = new SplittableRandom(1);

  Street(int edges) {
    this(edges, LearningSettings.defaults(TORONTO));
  }

  Street(int edges, LearningSettings settings) {
    NetworkBuilder builder = new NetworkBuilder();
    for (int edge = 0; edge < edges; edge++) {
      builder.edge("e" + edge, "n" + edge, "n" + (edge + 1), 20);
    }
    network = builder.build();
    this.settings = settings;
    model = new OfflineModel(network, settings);
  }

  static long at(String localTime) {
    return LocalDateTime.parse(localTime).atZone(TORONTO).toInstant().toEpochMilli();
  }

  /** The time, give or take a tenth. */
  double about(double seconds) {
    return seconds * random.nextDouble(0.9, 1.1);
  }

  /** A new vehicle drives from an edge on, taking these times. */
  void drive(int firstEdge, long startMs, double... seconds) {
    long vehicle = random.nextLong();
    long atMs = startMs;
    for (int k = 0; k < seconds.length; k++) {
      int edge = firstEdge + k;
      learn(
          new Lesson.Passage(
              edge,
              atMs,
              seconds[k],
              true,
              k == 0 ? -1 : edge - 1,
              k == 0 ? 0 : seconds[k - 1],
              vehicle));
      atMs += (long) (1000 * seconds[k]);
    }
  }

  /** A vehicle reports that it is still on an edge. */
  void stand(int edge, long vehicle, long enteredMs, double seconds) {
    learn(new Lesson.Passage(edge, enteredMs, seconds, false, -1, 0, vehicle));
  }

  void learn(Lesson lesson) {
    lessons.add(lesson);
    model.learn(lesson);
  }

  double meanS(int edge, long atMs) {
    return model.refresh().meanS(edge, atMs);
  }
}
