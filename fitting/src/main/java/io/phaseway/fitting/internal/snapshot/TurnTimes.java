package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.snapshot.TurnGroup.Side;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** What each turn adds in one snapshot, in proportion to the times of its two edges. */
final class TurnTimes {
  /** A turn saves no more than this share of an edge's time, so no step of a search is negative. */
  private static final double MOST_SAVED = 0.95;

  private final Network network;
  private final EdgeRecords records;
  private final TurnSums.KindTimes kinds;
  private final UsualLevels usual;

  /** At 2 × turn what it adds for each second of the edge before, and next of the edge after. */
  private final PriceColumn shares;

  /**
   * @param before those of a snapshot with the same usual fleet figures, or null
   * @param edges the edges since then whose turns may take another time
   */
  TurnTimes(
      Network network,
      LearnedGraph.Parts parts,
      UsualLevels usual,
      @Nullable TurnTimes before,
      BitSet edges) {
    this.network = network;
    this.usual = usual;
    records = parts.records();
    kinds = parts.turnKinds();
    if (before != null && before.kinds.sameAs(kinds)) {
      BitSet changed = new BitSet();
      edges.stream()
          .forEach(edge -> changed.set(2 * network.turnStart(edge), 2 * network.turnEnd(edge)));
      shares = before.shares.next(changed, this::estimate);
    } else {
      shares = new PriceColumn(2 * network.turnCount(), this::estimate);
    }
  }

  double seconds(int turn, double beforeS, double afterS) {
    double seconds = beforeS * shares.get(2 * turn) + afterS * shares.get(2 * turn + 1);
    return beforeS > 0 && seconds < -MOST_SAVED * beforeS ? -MOST_SAVED * beforeS : seconds;
  }

  void fill() {
    shares.fill();
  }

  private double estimate(int index) {
    int turn = index / 2;
    boolean out = index % 2 == 0;
    int edge = out ? network.turnFrom(turn) : network.turnTo(turn);
    double seconds =
        new TurnGroup(network, records, edge, out ? Side.BEFORE : Side.AFTER)
            .secondsOf(turn, kinds.kinds(), out ? kinds.beforeS() : kinds.afterS());
    return Math.max(-MOST_SAVED, seconds / usual.allDayS(edge));
  }
}
