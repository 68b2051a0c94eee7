package io.phaseway.fitting.internal.learn;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;

/** Turns the lessons of any subset of keys into model records. Not thread-safe. */
public final class Learner {
  private final Network network;
  private final Map<Integer, float[]> sums = new HashMap<>();
  private final Set<Integer> changed = new LinkedHashSet<>();
  private final Set<Integer> unsaved = new LinkedHashSet<>();
  private long newestMs;

  public Learner(Network network, LearningSettings settings) {
    this.network = network;
  }

  /** Adds a lesson to the running statistics. {@code current} is the newest snapshot at hand. */
  public void learn(Lesson lesson, PhGraph current) {
    if (lesson instanceof Lesson.Passage passage && passage.complete()) {
      float[] sum = sums.computeIfAbsent(passage.edge(), unused -> new float[2]);
      sum[0]++;
      sum[1] += ((float) passage.seconds() - sum[1]) / Math.min(sum[0], 5);
      newestMs = Math.max(newestMs, passage.enteredMs());
      changed.add(passage.edge());
      unsaved.add(passage.edge());
    }
  }

  /** Emits records for at most {@code most} changed keys, and returns how many. */
  public int refit(int most, PhGraph current, BiConsumer<String, byte[]> models) {
    return emit(changed, most, models);
  }

  /** The number of keys whose record is out of date. */
  public int pending() {
    return changed.size();
  }

  /** Emits the state of every key that changed since the last drain. */
  public void drainState(BiConsumer<String, byte[]> state) {
    emit(unsaved, Integer.MAX_VALUE, state);
  }

  /** Takes back a value of {@link #drainState}. Unknown edges are ignored. */
  public void restore(String key, byte[] state) {
    int edge = network.edgeIndex(key);
    if (edge >= 0) {
      sums.put(edge, new ByteReader(state, 0, "state").sparse());
    }
  }

  private int emit(Set<Integer> edges, int most, BiConsumer<String, byte[]> sink) {
    List<Integer> due = edges.stream().limit(most).toList();
    for (int edge : due) {
      edges.remove(edge);
      float[] sum = Objects.requireNonNull(sums.get(edge));
      sink.accept(network.edgeId(edge), new ByteWriter(0).sparse(sum).whole(newestMs).toBytes());
    }
    return due.size();
  }
}
