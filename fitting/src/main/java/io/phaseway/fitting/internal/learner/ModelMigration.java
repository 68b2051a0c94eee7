package io.phaseway.fitting.internal.learner;

import static java.util.Objects.requireNonNull;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.statistics.EdgeLearner;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ProfileStats;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.change.Overlap;
import io.phaseway.network.internal.graph.Network;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;

/**
 * Moves what was learned from one version of a network to the next.
 *
 * <p>An edge that was split, merged or renumbered takes the statistics of the old edge that makes
 * up most of it, with its times stretched to the sum of its pieces' shares. Less than half of it
 * known is too little to go on. The turns into an edge survive where both edges are whole.
 */
public final class ModelMigration {
  private static final double LEAST_KNOWN = 0.5;

  private final MapChange change;
  private final Network oldIds;
  private final Map<String, byte[]> old;
  private final boolean states;
  private final Map<String, byte[]> values = new TreeMap<>();
  private final SortedSet<String> dropped = new TreeSet<>();

  private ModelMigration(MapChange change, Map<String, byte[]> old, boolean states) {
    this.change = change;
    this.old = old;
    this.states = states;
    oldIds = change.underOldIds();
    old.forEach(
        (key, value) -> {
          int edge = change.before().edgeIndex(key);
          if (Lesson.isFleetKey(key)) {
            values.put(key, value);
          } else if (edge >= 0 && change.kept(edge)) {
            inherit(change.successors(edge).get(0), 1);
          } else {
            dropped.add(key);
          }
        });
    change.predecessors().values().forEach(this::combine);
  }

  /** For the records of the models topic, or of a model file. */
  public static ModelMigration ofRecords(MapChange change, Map<String, byte[]> records) {
    return new ModelMigration(change, records, false);
  }

  /**
   * For the values of {@link Learner#drainState}. Each edge that changed is left due for
   * publishing.
   */
  public static ModelMigration ofStates(MapChange change, Map<String, byte[]> states) {
    return new ModelMigration(change, states, true);
  }

  /** The values under the new ids. */
  public Map<String, byte[]> values() {
    return values;
  }

  /** The old edges of which nothing was carried over. */
  public SortedSet<String> dropped() {
    return dropped;
  }

  private void combine(List<Overlap> pieces) {
    List<Overlap> known = pieces.stream().filter(piece -> old.containsKey(oldId(piece))).toList();
    double share = known.stream().mapToDouble(Overlap::shareOfNew).sum();
    if (share >= LEAST_KNOWN) {
      Overlap largest = Collections.max(known, Comparator.comparingDouble(Overlap::shareOfNew));
      double meanS =
          known.stream().mapToDouble(piece -> piece.shareOfOld() * meanS(piece)).sum() / share;
      inherit(largest, largest.whole() && pieces.size() == 1 ? 1 : meanS / meanS(largest));
      known.forEach(piece -> dropped.remove(oldId(piece)));
    }
  }

  private void inherit(Overlap piece, double factor) {
    ByteReader in = reader(piece);
    ByteWriter out;
    if (states) {
      EdgeLearner learner = new EdgeLearner(oldIds, piece.newEdge(), in);
      boolean unpublished = in.flag() || !change.kept(piece.oldEdge());
      out = (factor == 1 ? learner : learner.stretch(factor)).writeState().flag(unpublished);
    } else {
      EdgeRecord record = new EdgeRecord(in, oldIds, piece.newEdge());
      out = (factor == 1 ? record : record.stretch(factor)).write(oldIds);
    }
    values.put(change.after().edgeId(piece.newEdge()), out.toBytes());
  }

  /** A state begins with its record. */
  private double meanS(Overlap piece) {
    ProfileStats profile =
        new EdgeRecord(reader(piece), change.before(), piece.oldEdge()).profile();
    return profile.weight() > 0
        ? profile.meanS()
        : Math.max(ProfileStats.SHORTEST_MEAN_S, change.before().typicalS(piece.oldEdge()));
  }

  private ByteReader reader(Overlap piece) {
    return new ByteReader(
        requireNonNull(old.get(oldId(piece))),
        EdgeRecord.VERSION,
        "the record of edge '" + oldId(piece) + "'");
  }

  private String oldId(Overlap piece) {
    return change.before().edgeId(piece.oldEdge());
  }
}
