package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.model.MeanRange;
import io.phaseway.fitting.internal.statistics.Correlations;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.RecentStats;
import io.phaseway.fitting.internal.statistics.TurnStats;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Each edge's level in one snapshot: its usual time, corrected by the last minutes. */
final class LiveLevels {
  private static final LevelTuning TUNING = LevelTuning.DEFAULT;

  // Reports age in steps, between which an edge's correction holds from snapshot to snapshot.
  static final long AGEING_MS = 30_000;

  /** Between multiples of this, an edge's usual time is a straight line in any time zone. */
  private static final long STRAIGHT_MS = DayClock.SLOT_MS / 2;

  /** Stands for the longest mean of a jammed edge. */
  private static final double LONGEST_JAM_S = 86_400;

  // exp(−x) in steps of 1/64, down to where it no longer matters.
  private static final double[] DECAY =
      IntStream.range(0, 512).mapToDouble(k -> Math.exp(-k / 64.0)).toArray();

  private final Network network;
  private final EdgeRecords records;
  private final Map<Integer, Jam> jams;
  private final UsualLevels usual;
  private final FleetFigures fleet;
  private final long nowMs;

  /** The delay of a jammed edge is negated, which keeps the map of jams off the hot path. */
  private final PriceColumn delays;

  /** The edge's recent times over its usual. */
  private final PriceColumn ratios;

  /** {@code before} is of a snapshot with the same usual fleet figures, or null. */
  LiveLevels(
      Network network,
      LearnedGraph.Parts parts,
      UsualLevels usual,
      @Nullable LiveLevels before,
      BitSet changed) {
    this.network = network;
    this.usual = usual;
    records = parts.records();
    jams = parts.jams();
    fleet = parts.figures();
    nowMs = (Math.floorDiv(parts.asOfMs(), AGEING_MS) + 1) * AGEING_MS;
    ratios =
        before == null
            ? new PriceColumn(network.edgeCount(), this::ratio)
            : before.ratios.next(changed, this::ratio);
    if (before != null
        && before.nowMs == nowMs
        && before.fleet.delay == fleet.delay
        && before.fleet.persistence == fleet.persistence) {
      delays = before.delays.next(withNeighbours(changed), this::signedDelay);
    } else {
      delays = new PriceColumn(network.edgeCount(), this::signedDelay);
    }
  }

  double at(int edge, long atMs) {
    float delay = delays.get(edge);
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
    float delay = (float) delayed(1, Math.abs(delays.get(edge)), newsMs - nowMs);
    return new PastLevel(
        newsMs, newsMs, (float) usual.at(edge, newsMs), delay, jams.get(edge), earlier);
  }

  /**
   * Fills the columns for a span of time, and bounds the levels in it. Over each short piece of the
   * span both the usual time and the delay only rise or only fall, so its ends bound them.
   *
   * @param corrected whether the levels follow the last minutes
   */
  MeanRange range(long fromMs, long toMs, boolean corrected) {
    double[] leastS = new double[network.edgeCount()];
    double[] mostS = new double[leastS.length];
    Arrays.fill(leastS, Double.POSITIVE_INFINITY);
    for (long atMs = fromMs; atMs < toMs + STRAIGHT_MS; atMs += STRAIGHT_MS) {
      usual.fill(atMs);
    }
    ratios.fill();
    delays.fill();
    for (long startMs = fromMs; startMs <= toMs; ) {
      long endMs = Math.min(toMs, (Math.floorDiv(startMs, STRAIGHT_MS) + 1) * STRAIGHT_MS - 1);
      long nearestMs = Math.max(startMs, Math.min(endMs, nowMs));
      double mostLeft = corrected ? left(nearestMs - nowMs) : 0;
      double leastLeft = corrected ? Math.min(left(startMs - nowMs), left(endMs - nowMs)) : 0;
      for (int edge = 0; edge < leastS.length; edge++) {
        double firstS = usual.at(edge, startMs);
        double lastS = usual.at(edge, endMs);
        double delay = Math.abs(delays.get(edge)) - 1;
        double lowS =
            (firstS < lastS ? firstS : lastS) * (1 + delay * (delay > 0 ? leastLeft : mostLeft));
        double highS =
            (firstS < lastS ? lastS : firstS) * (1 + delay * (delay > 0 ? mostLeft : leastLeft));
        leastS[edge] = lowS < leastS[edge] ? lowS : leastS[edge];
        mostS[edge] = highS > mostS[edge] ? highS : mostS[edge];
      }
      startMs = endMs + 1;
    }
    jams.keySet().forEach(edge -> mostS[edge] += LONGEST_JAM_S);
    return new MeanRange(leastS, mostS);
  }

  private double signedDelay(int edge) {
    return (jams.containsKey(edge) ? -1 : 1) * estimate(edge);
  }

  private static double delayed(double usualS, double delay, long ageMs) {
    return usualS * (1 + (delay - 1) * left(ageMs));
  }

  /** The share of a delay that is left so long after it was seen. */
  private static double left(long ageMs) {
    return decay(Math.abs(ageMs) * (1 / TUNING.delayFadeMs()));
  }

  /** The live correction has heard the same reports, so the two do not add up. */
  private double jammed(double level, double usualS, @Nullable Jam jam, long atMs) {
    return jam == null
        ? level
        : Math.max(level, fleet.jams.meanS(jam, usualS, atMs) - Math.max(0, usualS - level));
  }

  private BitSet withNeighbours(BitSet edges) {
    BitSet all = (BitSet) edges.clone();
    for (int edge = edges.nextSetBit(0); edge >= 0; edge = edges.nextSetBit(edge + 1)) {
      for (int turn = network.turnStart(edge); turn < network.turnEnd(edge); turn++) {
        all.set(network.turnTo(turn));
      }
      for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
        all.set(network.turnFrom(network.turnIn(k)));
      }
    }
    return all;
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
        total += say > 0 ? say * ratios.get(other) : 0;
      }
    }
    double own = recent.weightAt(nowMs);
    double around = total / weight;
    if (own == 0) {
      return around;
    }
    // A change beyond chance counts even where the last minutes have never yet foretold anything.
    double excess = ratios.get(edge) - around;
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

  private double ratio(int edge) {
    EdgeRecord record = records.get(edge);
    RecentStats recent = record == null ? null : record.recent();
    return recent == null || recent.weightAt(recent.atMs()) <= 0
        ? 1
        : Math.max(0.1, recent.meanS() / usual.at(edge, recent.centreMs()));
  }
}
