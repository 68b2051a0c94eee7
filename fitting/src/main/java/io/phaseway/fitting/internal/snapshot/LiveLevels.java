package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.statistics.Correlations;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.RecentStats;
import io.phaseway.fitting.internal.statistics.TurnStats;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each edge's level in one snapshot: its usual time, corrected by the last minutes. */
final class LiveLevels {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  // Reports age in steps, between which an edge's correction holds from snapshot to snapshot.
  static final long AGEING_MS = 30_000;

  private static final int[] ONLY_COLUMN = {0};

  // exp(−x) in steps of 1/64, down to where it no longer matters.
  private static final double[] DECAY =
      IntStream.range(0, 512).mapToDouble(k -> Math.exp(-k / 64.0)).toArray();

  private final Network network;
  private final EdgeRecords records;
  private final Map<Integer, Jam> jams;
  private final UsualLevels usual;
  private final FleetFigures fleet;
  private final long nowMs;
  private final FloatCache delays;
  private final FloatCache ratios;

  /** {@code before} is of a snapshot with the same usual fleet figures, or null. */
  LiveLevels(
      Network network,
      LearnedGraph.Parts parts,
      UsualLevels usual,
      @Nullable LiveLevels before,
      int[] changed) {
    this.network = network;
    this.usual = usual;
    records = parts.records();
    jams = parts.jams();
    fleet = parts.figures();
    nowMs = (Math.floorDiv(parts.asOfMs(), AGEING_MS) + 1) * AGEING_MS;
    ratios =
        before == null
            ? new FloatCache(1, network.edgeCount())
            : before.ratios.without(changed, ONLY_COLUMN);
    if (before != null
        && before.nowMs == nowMs
        && before.fleet.delay == fleet.delay
        && before.fleet.persistence == fleet.persistence) {
      delays = before.delays.without(withNeighbours(changed), ONLY_COLUMN);
    } else {
      delays = new FloatCache(1, network.edgeCount());
    }
  }

  double at(int edge, long atMs) {
    float delay = signedDelay(edge);
    double usualS = usual.at(edge, atMs);
    double level = delayed(usualS, Math.abs(delay), atMs - nowMs);
    return delay > 0 ? level : jammed(level, usualS, jams.get(edge), atMs);
  }

  /** The level as an earlier past level gave it. */
  double at(int edge, long atMs, PastLevel past) {
    double usualS = past.usualS() * usual.at(edge, atMs) / usual.at(edge, past.atMs());
    return jammed(delayed(usualS, past.delay(), atMs - past.atMs()), usualS, past.jam(), atMs);
  }

  /** This snapshot's past level on an edge that has a record, ended by news at an instant. */
  PastLevel pastLevel(int edge, long newsMs, @Nullable PastLevel earlier) {
    float delay = (float) delayed(1, Math.abs(signedDelay(edge)), newsMs - nowMs);
    return new PastLevel(
        newsMs, newsMs, (float) usual.at(edge, newsMs), delay, jams.get(edge), earlier);
  }

  // The delay of a jammed edge is negated, which keeps the map of jams off the hot path.
  private float signedDelay(int edge) {
    float delay = delays.get(0, edge);
    if (delay != 0) {
      return delay;
    }
    return delays.set(0, edge, (jams.containsKey(edge) ? -1 : 1) * estimate(edge));
  }

  private static double delayed(double usualS, double delay, long ageMs) {
    return usualS * (1 + (delay - 1) * decay(Math.abs(ageMs) * (1 / TUNING.delayFadeMs())));
  }

  /** The live correction has heard the same reports, so the two do not add up. */
  private double jammed(double level, double usualS, @Nullable Jam jam, long atMs) {
    return jam == null
        ? level
        : Math.max(level, fleet.jams.meanS(jam, usualS, atMs) - Math.max(0, usualS - level));
  }

  private int[] withNeighbours(int[] edges) {
    BitSet all = new BitSet();
    for (int edge : edges) {
      all.set(edge);
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        all.set(network.turnTo(turn));
      }
      for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
        all.set(network.turnFrom(network.turnIn(k)));
      }
    }
    return all.stream().toArray();
  }

  private static double decay(double x) {
    double steps = 64 * x;
    if (steps >= DECAY.length - 1) {
      return 0;
    }
    int k = (int) steps;
    return DECAY[k] + (steps - k) * (DECAY[k + 1] - DECAY[k]);
  }

  /** The edge's recent times over its usual, shrunk to its neighbours' and theirs to the city's. */
  private double estimate(int edge) {
    EdgeRecord record = hasNewsAround(edge) ? usual.driven(edge) : null;
    if (record == null) {
      return fleet.delay;
    }
    RecentStats recent = record.recent();
    double inertia = Correlations.inertia(recent.pairs(), recent.correlation(), fleet.persistence);
    // A neighbour speaks for the share of this edge's vehicles that it saw too.
    double perVehicle = TUNING.neighbourSay() / (record.profile().weight() + 1);
    double weight = inertia;
    double total = inertia * fleet.delay;
    int before = record.turns().size();
    int exits = network.turnEnd(edge) - network.turnStart(edge);
    for (int k = 0; k < before + exits; k++) {
      int other =
          k < before
              ? record.turns().get(k).from()
              : network.turnTo(network.turnStart(edge) + k - before);
      EdgeRecord theirs = records.recent(other, nowMs);
      double news = theirs == null ? 0 : theirs.recent().weightAt(nowMs);
      if (theirs != null && news > 0) {
        TurnStats turn = k < before ? record.turns().get(k) : theirs.turnFrom(edge);
        double say =
            turn == null ? 0 : news * Math.min(TUNING.neighbourSay(), perVehicle * turn.pairs());
        weight += say;
        total += say > 0 ? say * ratio(other, theirs.recent()) : 0;
      }
    }
    double own = recent.weightAt(nowMs);
    double around = total / weight;
    if (own == 0) {
      return around;
    }
    // A change beyond chance counts even where the last minutes have never yet foretold anything.
    double excess = ratio(edge, recent) - around;
    double chance = fleet.spread(record) * (own + TUNING.few()) / (own * own);
    double proven = 1 - Correlations.BEYOND_CHANCE * chance / (excess * excess);
    return around + excess * Math.max(own / (own + inertia), proven);
  }

  private boolean hasNewsAround(int edge) {
    boolean news = records.recent(edge, nowMs) != null;
    for (int turn = network.turnStart(edge); !news && turn < network.turnEnd(edge); turn++) {
      news = records.recent(network.turnTo(turn), nowMs) != null;
    }
    for (int k = network.turnInStart(edge); !news && k < network.turnInEnd(edge); k++) {
      news = records.recent(network.turnFrom(network.turnIn(k)), nowMs) != null;
    }
    return news;
  }

  private double ratio(int edge, RecentStats recent) {
    float known = ratios.get(0, edge);
    return known > 0
        ? known
        : ratios.set(0, edge, Math.max(0.1, recent.meanS() / usual.at(edge, recent.centreMs())));
  }
}
