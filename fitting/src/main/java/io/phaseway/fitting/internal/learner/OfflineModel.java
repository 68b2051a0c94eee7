package io.phaseway.fitting.internal.learner;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.internal.graph.Network;
import java.util.Map;

/** A learner and a live model joined in memory, as the models topic joins them in the service. */
public final class OfflineModel {
  private final Learner learner;
  private final LiveModel model;

  private LearnedGraph current;

  public OfflineModel(Network network, LearningSettings settings) {
    learner = new Learner(network, settings);
    model = new LiveModel(network, settings);
    current = model.snapshot();
  }

  public void learn(Lesson lesson) {
    learner.learn(lesson);
  }

  /** Publishes everything learned so far, and returns the new snapshot. */
  public LearnedGraph refresh() {
    while (learner.pending() > 0) {
      learner.refit(Integer.MAX_VALUE, model::apply);
    }
    current = model.snapshot();
    return current;
  }

  /** The snapshot of the last refresh. */
  public LearnedGraph current() {
    return current;
  }

  /** The newest record of each key, as the compacted models topic would hold them. */
  public Map<String, byte[]> records() {
    return model.records();
  }
}
