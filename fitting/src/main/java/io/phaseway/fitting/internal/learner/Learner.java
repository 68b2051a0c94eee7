package io.phaseway.fitting.internal.learner;

import io.phaseway.fitting.internal.calibration.CalibrationRecord;
import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.lesson.Lesson.Passage;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeLearner;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ServiceRecord;
import io.phaseway.network.internal.graph.Network;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;

/**
 * Turns the lessons of any subset of keys into model records. What it learns about a key depends
 * only on that key's lessons, not on the partitioning or on how fresh a snapshot is. Not
 * thread-safe.
 */
public final class Learner {
  private static final double LONGEST_S = 1e7;
  private static final double NOTABLE_SHARE = 0.1;
  private static final int MOST_ROUNDS_WAITED = 20;

  private final Network network;
  private final LearningSettings settings;
  private final DayClock days;
  private final Map<Integer, Entry> edges = new HashMap<>();
  private final Set<Entry> unsaved = new LinkedHashSet<>();

  // Edges whose record is out of date, oldest first; each is in one of the three.
  private final Set<Entry> urgent = new LinkedHashSet<>();
  private final Set<Entry> notable = new LinkedHashSet<>();
  private final Set<Entry> slight = new LinkedHashSet<>();

  private CalibrationRecord fleet = new CalibrationRecord();
  private ServiceRecord services = new ServiceRecord();
  // The keys of those two records, while they are out of date.
  private final Set<String> fleetUnpublished = new LinkedHashSet<>();
  private final Set<String> fleetUnsaved = new LinkedHashSet<>();
  private boolean idle;
  private long round;

  private static final class Entry {
    final String id;
    final EdgeLearner learner;
    int unpublished;
    float publishedJamS;
    long waitingSince;

    Entry(String id, EdgeLearner learner) {
      this.id = id;
      this.learner = learner;
    }
  }

  public Learner(Network network, LearningSettings settings) {
    this.network = network;
    this.settings = settings;
    days = new DayClock(settings.timezone());
  }

  /** Adds a lesson to the running statistics. */
  public void learn(Lesson lesson) {
    idle = false;
    if (!(lesson instanceof Passage passage)) {
      if (lesson instanceof Lesson.Service service) {
        services.learn(service);
      } else {
        fleet.learn(lesson);
      }
      fleetUnpublished.add(lesson.key(network));
      fleetUnsaved.add(lesson.key(network));
    } else if (passage.seconds() >= 0 && passage.seconds() < LONGEST_S) {
      Entry entry =
          edges.computeIfAbsent(
              passage.edge(),
              edge -> new Entry(network.edgeId(edge), new EdgeLearner(network, edge)));
      if (entry.learner.learn(passage, days)) {
        unsaved.add(entry);
        enqueue(entry);
      }
    }
  }

  /**
   * Emits records for at most {@code most} changed keys, and returns how many. Jams that began,
   * grew or cleared come first, then edges with notable news. An edge that hardly changed waits
   * twenty calls, or until a call with no lesson since the one before.
   */
  public int refit(int most, BiConsumer<String, byte[]> models) {
    round++;
    int emitted = publish(urgent, most, round, models);
    for (String key : fleetUnpublished.stream().limit(most - emitted).toList()) {
      fleetUnpublished.remove(key);
      models.accept(key, fleetBytes(key, false));
      emitted++;
    }
    emitted += publish(slight, (most - emitted) / 4, round - MOST_ROUNDS_WAITED, models);
    emitted += publish(notable, most - emitted, round, models);
    emitted += publish(slight, most - emitted, idle ? round : round - MOST_ROUNDS_WAITED, models);
    idle = true;
    return emitted;
  }

  /** The number of keys whose record is out of date. */
  public int pending() {
    return urgent.size() + notable.size() + slight.size() + fleetUnpublished.size();
  }

  /** Emits the state of every key that changed since the last drain. */
  public void drainState(BiConsumer<String, byte[]> state) {
    for (Entry entry : unsaved) {
      state.accept(entry.id, entry.learner.writeState().flag(entry.unpublished > 0).toBytes());
    }
    unsaved.clear();
    fleetUnsaved.forEach(key -> state.accept(key, fleetBytes(key, true)));
    fleetUnsaved.clear();
  }

  /**
   * Takes back a value of {@link #drainState}, before any lesson of that key. Unknown edges are
   * ignored. A key that was saved with its record out of date is pending again.
   */
  public void restore(String key, byte[] state) {
    int edge = network.edgeIndex(key);
    if (key.equals(Lesson.FLEET_KEY)) {
      fleet = new CalibrationRecord(state);
      fleetUnpublished.add(key);
    } else if (key.equals(Lesson.SERVICE_KEY)) {
      services = new ServiceRecord(state);
      fleetUnpublished.add(key);
    } else if (edge >= 0) {
      ByteReader in = new ByteReader(state, EdgeRecord.VERSION, "the state of edge '" + key + "'");
      Entry entry = new Entry(key, new EdgeLearner(network, edge, in));
      Entry replaced = edges.put(edge, entry);
      List.of(urgent, notable, slight).forEach(queue -> queue.remove(replaced));
      if (in.flag()) {
        enqueue(entry);
      } else {
        entry.publishedJamS = entry.learner.record().jamS();
      }
    }
  }

  private byte[] fleetBytes(String key, boolean asState) {
    return key.equals(Lesson.SERVICE_KEY) ? services.toBytes() : fleet.toBytes(asState);
  }

  private void enqueue(Entry entry) {
    EdgeRecord record = entry.learner.record();
    if (entry.unpublished++ == 0) {
      entry.waitingSince = round;
    }
    if (Math.abs(record.jamS() - entry.publishedJamS) > NOTABLE_SHARE * entry.publishedJamS) {
      slight.remove(entry);
      notable.remove(entry);
      urgent.add(entry);
    } else if (!urgent.contains(entry) && !notable.contains(entry)) {
      boolean news =
          entry.unpublished >= NOTABLE_SHARE * record.recent().weightAt(record.recent().atMs());
      if (news) {
        slight.remove(entry);
      }
      (news ? notable : slight).add(entry);
    }
  }

  private int publish(
      Set<Entry> queue, int most, long waitingSince, BiConsumer<String, byte[]> models) {
    int emitted = 0;
    for (Iterator<Entry> entries = queue.iterator();
        emitted < most && entries.hasNext();
        emitted++) {
      Entry entry = entries.next();
      if (entry.waitingSince > waitingSince) {
        break;
      }
      // Out of the queue first, so that an edge whose refit fails cannot hold up the others.
      entries.remove();
      entry.unpublished = 0;
      entry.publishedJamS = entry.learner.record().jamS();
      if (entry.learner.refit(settings.method())) {
        unsaved.add(entry);
      }
      models.accept(entry.id, entry.learner.record().write(network).toBytes());
    }
    return emitted;
  }
}
