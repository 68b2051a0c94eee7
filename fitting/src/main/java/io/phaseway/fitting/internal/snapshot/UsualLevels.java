package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ProfileStats;
import io.phaseway.fitting.internal.statistics.SlotKernel;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * Each edge's usual time by hour, worked out from its own record and the fleet's figures.
 *
 * <p>Every step is shrunk toward the one before: similar edges, the edge's mean, the city's profile
 * as strongly as this edge follows it, the edge's own two hours around, its own half hour, and last
 * the slot itself.
 */
final class UsualLevels {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  private static final int SLOTS_KEPT_BEHIND = 3;
  private static final int SLOTS_KEPT_AHEAD = 15;

  private final EdgeRecords records;
  private final FleetFigures fleet;
  private final DayClock days;
  private final boolean byHour;
  private final PagedArray<Trend> trends;
  private final int edges;

  /** By slot; null for one that has not been filled, here or in the snapshots just before. */
  private final @Nullable PriceColumn[] columns = new PriceColumn[DayClock.SLOTS];

  /**
   * An edge as the city's profile explains it.
   *
   * @param cityMean the city's profile averaged over the edge's traversals
   * @param following 0 for an edge that ignores the city's rush hours, 1 for a typical one
   */
  private record Trend(double meanS, double cityMean, double following, double inertia) {
    double ratio(double city) {
      return Math.max(0.4, 1 + following * (city - cityMean));
    }
  }

  UsualLevels(int edges, LearnedGraph.Parts parts, boolean byHour) {
    this(edges, parts, byHour, new PagedArray<>(edges));
  }

  private UsualLevels(
      int edges, LearnedGraph.Parts parts, boolean byHour, PagedArray<Trend> trends) {
    records = parts.records();
    fleet = parts.figures();
    days = parts.days();
    this.byHour = byHour;
    this.trends = trends;
    this.edges = edges;
  }

  /** The levels of a later snapshot with the same fleet figures, keeping what still holds. */
  UsualLevels after(LearnedGraph.Parts parts, BitSet changed) {
    UsualLevels next = new UsualLevels(edges, parts, byHour, trends.without(changed));
    int now = days.slot(parts.asOfMs());
    for (int steps = -SLOTS_KEPT_BEHIND; steps <= SLOTS_KEPT_AHEAD; steps++) {
      int slot = DayClock.step(now, steps);
      PriceColumn column = columns[slot];
      next.columns[slot] =
          column == null ? null : column.next(changed, edge -> next.estimate(edge, slot));
    }
    return next;
  }

  /** Fills the columns that {@link #at} reads for an instant. */
  synchronized void fill(long atMs) {
    double position = days.position(atMs);
    for (int slot : new int[] {(int) position, otherSlot(position)}) {
      PriceColumn column = columns[slot];
      column = column != null ? column : new PriceColumn(edges, edge -> estimate(edge, slot));
      column.fill();
      columns[slot] = column;
    }
  }

  /** Interpolates between the centres of the two nearest slots. */
  double at(int edge, long atMs) {
    double position = days.position(atMs);
    int slot = (int) position;
    double here = inSlot(edge, slot);
    return here + Math.abs(position - slot - 0.5) * (inSlot(edge, otherSlot(position)) - here);
  }

  private static int otherSlot(double position) {
    return DayClock.step((int) position, position - (int) position < 0.5 ? -1 : 1);
  }

  double inSlot(int edge, int slot) {
    PriceColumn column = columns[slot];
    return column != null ? column.get(edge) : (float) estimate(edge, slot);
  }

  double allDayS(int edge) {
    return trend(edge).meanS;
  }

  /** The edge's record if it has learned a time, else null. */
  @Nullable EdgeRecord driven(int edge) {
    EdgeRecord record = records.get(edge);
    return record != null && record.profile().weight() > 0 ? record : null;
  }

  private double estimate(int edge, int slot) {
    Trend trend = trend(edge);
    EdgeRecord record = records.get(edge);
    double usualS = trend.meanS * trend.ratio(fleet.profile[slot]);
    if (record == null || !byHour) {
      return Math.max(ProfileStats.SHORTEST_MEAN_S, usualS);
    }
    // Seconds seen and expected, over three widths of window.
    double wideSeen = 0;
    double wideExpected = 0;
    double nearSeen = 0;
    double nearExpected = 0;
    double slotSeen = 0;
    double slotExpected = 0;
    ProfileStats profile = record.profile();
    int lastKey = SlotKernel.WIDE.last(slot);
    for (int row = profile.firstRowFrom(SlotKernel.WIDE.first(slot));
        row < profile.rows() && profile.slot(row) <= lastKey;
        row++) {
      int other = profile.slot(row);
      double seen = profile.seconds(row);
      double expected = profile.weight(row) * trend.meanS * trend.ratio(fleet.profile[other]);
      wideSeen += SlotKernel.WIDE.weight(slot, other) * seen;
      wideExpected += SlotKernel.WIDE.weight(slot, other) * expected;
      nearSeen += SlotKernel.NARROW.weight(slot, other) * seen;
      nearExpected += SlotKernel.NARROW.weight(slot, other) * expected;
      if (other == slot) {
        slotSeen = seen;
        slotExpected = expected;
      }
    }
    double imaginedS = trend.inertia * usualS;
    double ratio = shrunk(wideSeen, wideExpected, TUNING.wideInertia() * imaginedS, 1);
    ratio = shrunk(nearSeen, nearExpected, imaginedS, ratio);
    ratio = shrunk(slotSeen, slotExpected, TUNING.slotInertia() * imaginedS, ratio);
    return Math.max(ProfileStats.SHORTEST_MEAN_S, usualS * ratio);
  }

  private static double shrunk(double seenS, double expectedS, double imaginedS, double prior) {
    return (seenS + imaginedS * prior) / (expectedS + imaginedS);
  }

  private Trend trend(int edge) {
    Trend known = trends.get(edge);
    return known != null ? known : trends.set(edge, fitTrend(edge));
  }

  private Trend fitTrend(int edge) {
    EdgeRecord record = driven(edge);
    if (record == null) {
      return new Trend(fleet.priorS(edge), 1, 1, 1);
    }
    ProfileStats profile = record.profile();
    double spread = fleet.spread(record);
    double priorWeight = TUNING.priorWeight();
    double weight = profile.weight() + priorWeight;
    double meanS = (profile.weight() * profile.meanS() + priorWeight * fleet.priorS(edge)) / weight;

    double city = 0;
    double citySquares = 0;
    double products = 0;
    for (int row = 0; row < profile.rows(); row++) {
      double above = fleet.profile[profile.slot(row)] - 1;
      city += profile.weight(row) * above;
      citySquares += profile.weight(row) * above * above;
      products += profile.seconds(row) * above;
    }
    double variation = Math.max(0, citySquares - city * city / profile.weight());
    double imagined = TUNING.followingInertia() * spread;
    double following =
        ((products - city * profile.meanS()) / meanS + imagined) / (variation + imagined);
    return new Trend(
        meanS,
        1 + city / weight,
        Math.max(0, Math.min(5, following)),
        profile.inertia(fleet.likeness));
  }
}
