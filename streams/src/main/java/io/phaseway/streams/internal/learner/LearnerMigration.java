package io.phaseway.streams.internal.learner;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.learner.Learner;
import io.phaseway.fitting.internal.learner.ModelMigration;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import java.util.Comparator;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import org.apache.kafka.common.utils.Bytes;

/** Moves the learner's stores and the models topic to a changed network. */
public final class LearnerMigration {
  private LearnerMigration() {}

  /** Gives the old edges of which nothing was carried over. */
  public static SortedSet<String> run(
      MapChange change, LearningSettings learning, TopicEdits edits) {
    String changelog = edits.cluster().changelog(Role.LEARNER, LearnerTask.EDGES);
    if (!edits.exists(changelog)) {
      return new TreeSet<>();
    }
    Map<String, byte[]> stored = edits.table(changelog);
    Map<String, byte[]> states = withWaitingLessons(change.before(), learning, stored, edits);
    ModelMigration moved = ModelMigration.ofStates(change, states);
    edits.replace(changelog, null, stored, withVanished(change, states, moved));
    String models = edits.cluster().name(Topic.MODELS);
    Map<String, byte[]> records = edits.table(models);
    edits.replace(
        models,
        null,
        records,
        withVanished(change, records, ModelMigration.ofRecords(change, records)));
    return moved.dropped();
  }

  /**
   * Lessons name edges by their old ids, so those in the journal and in the topic are learned
   * first.
   */
  private static Map<String, byte[]> withWaitingLessons(
      Network network, LearningSettings learning, Map<String, byte[]> stored, TopicEdits edits) {
    Learner learner = new Learner(network, learning);
    stored.forEach(learner::restore);
    Consumer<byte[]> learn =
        value -> Optional.ofNullable(Lesson.decode(network, value)).ifPresent(learner::learn);
    String journal = edits.cluster().changelog(Role.LEARNER, LearnerTask.JOURNAL);
    edits.latest(journal).stream()
        .sorted(Comparator.comparing(page -> Bytes.wrap(page.key())))
        .forEach(
            page -> {
              Journal.read(page.value(), learn);
              edits.put(journal, page.partition(), page.key(), null);
            });
    edits.consume(Role.LEARNER, Topic.LESSONS, learn);
    Map<String, byte[]> states = new TreeMap<>(stored);
    learner.drainState(states::put);
    return states;
  }

  /** What is known of a road that is gone stays unused, in case it comes back. */
  private static Map<String, byte[]> withVanished(
      MapChange change, Map<String, byte[]> old, ModelMigration moved) {
    Map<String, byte[]> all = new TreeMap<>(moved.values());
    for (String key : moved.dropped()) {
      int edge = change.before().edgeIndex(key);
      if (edge >= 0 && change.vanished(edge)) {
        all.put(key, requireNonNull(old.get(key)));
      }
    }
    return all;
  }
}
