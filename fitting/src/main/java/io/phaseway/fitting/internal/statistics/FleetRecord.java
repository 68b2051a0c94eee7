package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.lesson.Lesson;

/** A record of the models topic that is about the fleet, and not about one edge. */
public interface FleetRecord {
  /** Takes a lesson of the record's key. */
  void learn(Lesson lesson);

  /** What is published. */
  byte[] toBytes();

  /** What the learner stores, which may be more. */
  default byte[] toState() {
    return toBytes();
  }
}
