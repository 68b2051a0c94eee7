package io.phaseway.fitting.internal.learn;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Each edge's usual time by hour in one snapshot, worked out on first use.
 *
 * <p>Every step is shrunk toward the one before: similar edges, the edge's mean, the city's profile
 * as strongly as this edge follows it, the edge's own two hours around, its neighbours' and then
 * its own half hour, and last the slot itself.
 */
final class UsualLevels {
  private static final double PRIOR_WEIGHT = 0.6;
  private static final double PN = 1;
  private static final double KB = 0.25;
  private static final double KW = 2;
  private static final double KN = 2;
  private static final double KO = 1;
  private static final double KS = 6;

  private final Network network;
  private final Pages<EdgeRecord> records;
  private final FleetFigures fleet;
  private final DayClock days;
  private final boolean byHour;
  private final Pages<Trend> trends;
  private final Columns bySlot;

  /**
   * An edge as the city's profile explains it.
   *
   * @param cityMean the city's profile averaged over the edge's traversals
   * @param following 0 for an edge that ignores the city's rush hours, 1 for a typical one
   * @param neighbours the edges that its vehicles came from or went on to
   * @param shares the part of its vehicles that each of those saw
   */
  record Trend(double meanS, double cityMean, double following, int[] neighbours, double[] shares) {
    double ratio(double city) {
      return Math.max(0.4, 1 + following * (city - cityMean));
    }
  }

  /** Seen and expected time near a slot, in units of the edge's mean. */
  private record Window(
      double wideRatio, double seen, double expected, double slotSeen, double slotExpected) {}

  UsualLevels(
      Network network,
      Pages<EdgeRecord> records,
      FleetFigures fleet,
      DayClock days,
      boolean byHour) {
    this.network = network;
    this.records = records;
    this.fleet = fleet;
    this.days = days;
    this.byHour = byHour;
    trends = new Pages<>(network.edgeCount());
    bySlot = new Columns(DayClock.SLOTS, network.edgeCount());
  }

  /** Interpolates between the centres of the two nearest slots. */
  double at(int edge, long atMs) {
    double position = days.position(atMs);
    int slot = (int) position;
    double offset = position - slot - 0.5;
    double here = inSlot(edge, slot);
    return here
        + Math.abs(offset) * (inSlot(edge, DayClock.step(slot, offset < 0 ? -1 : 1)) - here);
  }

  double inSlot(int edge, int slot) {
    float known = bySlot.get(slot, edge);
    return known > 0
        ? known
        : bySlot.set(slot, edge, Math.max(ProfileStats.SHORTEST_MEAN_S, estimate(edge, slot)));
  }

  double allDayS(int edge) {
    EdgeRecord record = driven(edge);
    return record == null ? fleet.caution * fleet.priorS(edge) : trend(edge, record).meanS();
  }

  /** The edge's record if it has learned a time, else null. */
  @Nullable EdgeRecord driven(int edge) {
    EdgeRecord record = records.get(edge);
    return record != null && record.profile.weight() > 0 ? record : null;
  }

  Trend trend(int edge, EdgeRecord record) {
    Trend known = trends.get(edge);
    return known != null ? known : trends.set(edge, fitTrend(edge, record));
  }

  private double estimate(int edge, int slot) {
    EdgeRecord record = driven(edge);
    if (record == null) {
      return fleet.caution * fleet.priorS(edge) * fleet.profile[slot];
    }
    Trend trend = trend(edge, record);
    if (!byHour) {
      return trend.meanS();
    }
    double inertia = record.profile.inertia(fleet.likeness);
    Window own = window(record, trend, slot);
    double seen = KN * inertia;
    double expected = KN * inertia;
    for (int k = 0; k < trend.neighbours().length && own.expected() < 20 * inertia; k++) {
      EdgeRecord other = Objects.requireNonNull(records.get(trend.neighbours()[k]));
      Window theirs = window(other, trend(trend.neighbours()[k], other), slot);
      seen += trend.shares()[k] * theirs.seen();
      expected += trend.shares()[k] * theirs.expected() * theirs.wideRatio();
    }
    double base = trend.ratio(fleet.profile[slot]);
    double ratio = own.wideRatio() * seen / expected;
    ratio = (own.seen() + KO * inertia * base * ratio) / (own.expected() + KO * inertia * base);
    ratio =
        (own.slotSeen() + KS * inertia * base * ratio) / (own.slotExpected() + KS * inertia * base);
    return trend.meanS() * base * ratio;
  }

  private Window window(EdgeRecord record, Trend trend, int slot) {
    SparseTable slots = record.profile.slots;
    double wideSeen = KW * record.profile.inertia(fleet.likeness);
    double wideExpected = wideSeen;
    double seen = 0;
    double expected = 0;
    double slotSeen = 0;
    double slotExpected = 0;
    double perMean = 1 / trend.meanS();
    for (int row = Kernel.WIDE.firstRow(slots, slot), end = Kernel.WIDE.endRow(slots, slot);
        row < end;
        row++) {
      int other = slots.key(row);
      double rowSeen = slots.value(row, 1) * perMean;
      double rowExpected = slots.value(row, 0) * trend.ratio(fleet.profile[other]);
      wideSeen += Kernel.WIDE.weight(slot, other) * rowSeen;
      wideExpected += Kernel.WIDE.weight(slot, other) * rowExpected;
      seen += Kernel.NARROW.weight(slot, other) * rowSeen;
      expected += Kernel.NARROW.weight(slot, other) * rowExpected;
      if (other == slot) {
        slotSeen = rowSeen;
        slotExpected = rowExpected;
      }
    }
    return new Window(wideSeen / wideExpected, seen, expected, slotSeen, slotExpected);
  }

  private Trend fitTrend(int edge, EdgeRecord record) {
    ProfileStats profile = record.profile;
    int[] neighbours =
        new int[record.turns.size() + network.turnEnd(edge) - network.turnStart(edge)];
    double[] shares = new double[neighbours.length];
    int count = 0;
    double excess = PN;
    double say = PN;
    for (int k = 0; k < neighbours.length; k++) {
      boolean before = k < record.turns.size();
      int other =
          before
              ? record.turns.get(k).from
              : network.turnTo(network.turnStart(edge) + k - record.turns.size());
      EdgeRecord theirs = driven(other);
      TurnStats turn = theirs == null ? null : before ? record.turns.get(k) : theirs.turnFrom(edge);
      if (theirs != null && turn != null) {
        neighbours[count] = other;
        shares[count++] = Math.min(1, turn.pairs() / (profile.weight() + 1));
        double weight = theirs.profile.weight() / (theirs.profile.weight() + 1);
        excess += weight * Math.min(4, theirs.profile.meanS() / fleet.priorS(other));
        say += weight;
      }
    }
    double spread = record.ratios.spread(3, fleet.spread(profile.meanS()));
    double priorWeight = PRIOR_WEIGHT * Math.min(1, spread / FleetFigures.USUAL_SPREAD);
    double weight = profile.weight() + priorWeight;
    double meanS =
        (profile.weight() * profile.meanS() + priorWeight * fleet.priorS(edge) * excess / say)
            / weight;
    double city = 0;
    double citySquares = 0;
    double products = 0;
    for (int row = 0; row < profile.slots.size(); row++) {
      double above = fleet.profile[profile.slots.key(row)] - 1;
      city += profile.slots.value(row, 0) * above;
      citySquares += profile.slots.value(row, 0) * above * above;
      products += profile.slots.value(row, 1) * above;
    }
    double variation = Math.max(0, citySquares - city * city / profile.weight());
    double following =
        ((products - city * profile.meanS()) / meanS + KB * spread) / (variation + KB * spread);
    return new Trend(
        meanS,
        1 + city / weight,
        Math.max(0, Math.min(5, following)),
        Arrays.copyOf(neighbours, count),
        shares);
  }
}
