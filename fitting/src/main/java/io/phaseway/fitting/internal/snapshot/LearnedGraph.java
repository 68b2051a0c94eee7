package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.calibration.Promises;
import io.phaseway.fitting.internal.fit.RankedShape;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.TurnStats;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot of a learned model. Every shape has mean 1, so a level is a mean in seconds. Figures
 * are worked out when first asked for and handed on while they hold, which makes a snapshot cheap
 * however large the network.
 */
public final class LearnedGraph implements PhGraph {
  // In vehicles, of which a turn needs some before its own mean counts.
  private static final double TURN_INERTIA = 4;

  // A jam holds up everyone, so the usual chance of a quick passage must not be scaled up with it.
  private static final double JAM_SPREAD = 0.16;

  private final Network network;
  private final LearningSettings settings;
  private final Parts parts;
  private final UsualLevels usual;
  private final LiveLevels live;
  private final PagedArray<EdgeView> edges;
  private final PagedArray<TurnView> turns;

  record Parts(
      PagedArray<EdgeRecord> records,
      PagedArray<RankedShape> fitted,
      PagedArray<PastLevel> pastLevels,
      FleetFigures figures,
      Calibration calibration,
      Promises promises,
      DayClock days,
      Transfers transfers,
      Map<Integer, Float> jams,
      long asOfMs,
      long observations) {}

  private record EdgeView(RankedShape ranked, HyperErlang shape, double doubt, double allDayS) {}

  private record TurnView(double @Nullable [] transfer, double before, double after) {}

  /** Takes over from the snapshot before, if any, what the changed edges do not touch. */
  LearnedGraph(
      Network network,
      LearningSettings settings,
      Parts parts,
      @Nullable LearnedGraph before,
      int[] changed) {
    this.network = network;
    this.settings = settings;
    this.parts = parts;
    if (before != null && before.parts.figures.sameUsually(parts.figures)) {
      usual = before.usual.after(parts, changed);
      live = new LiveLevels(network, parts, usual, before.live, changed);
      edges = before.edges.without(changed);
      turns = before.turns.without(Arrays.stream(changed).flatMap(this::turnsOf).toArray());
    } else {
      usual = new UsualLevels(network.edgeCount(), parts, settings.profile());
      live = new LiveLevels(network, parts, usual, null, changed);
      edges = new PagedArray<>(network.edgeCount());
      turns = new PagedArray<>(network.turnCount());
    }
  }

  public LearningSettings settings() {
    return settings;
  }

  /** The plain count of an edge's finished traversals. */
  public long observations(int edge) {
    EdgeRecord record = parts.records.get(edge);
    return record == null ? 0 : record.observations();
  }

  /** The plain count of finished traversals on all edges. */
  public long observations() {
    return parts.observations;
  }

  /** The edge's level over its usual level at that hour: 1 as usual, 2 for twice as slow. */
  public double delay(int edge, long atMs) {
    return level(edge, atMs) / usual.at(edge, atMs);
  }

  /** The seconds that each jammed edge takes. The same object for as long as no jam changes. */
  public Map<Integer, Float> jams() {
    return parts.jams;
  }

  /** Promised against observed, over the trips that followed the advice to a real deadline. */
  public Promises promises() {
    return parts.promises;
  }

  @Override
  public Network network() {
    return network;
  }

  @Override
  public HyperErlang shape(int edge) {
    return edge(edge).shape;
  }

  @Override
  public double level(int edge, long atMs) {
    return settings.live() ? live.at(edge, atMs) : usual.at(edge, atMs);
  }

  @Override
  public double levelKnownAt(int edge, long atMs, long knownMs) {
    PastLevel latest = parts.pastLevels.get(edge);
    return latest == null || latest.untilMs() <= knownMs || !settings.live()
        ? level(edge, atMs)
        : live.at(edge, atMs, latest.heldAt(knownMs));
  }

  @Override
  public double meanS(int edge, long atMs) {
    return level(edge, atMs);
  }

  @Override
  public double allDayS(int edge) {
    return edge(edge).allDayS;
  }

  @Override
  public double novelty(long atMs) {
    return parts.figures.novelty[DayClock.step(parts.days.slot(atMs), 1)];
  }

  @Override
  public Calibration calibration() {
    return settings.calibration() ? parts.calibration : Calibration.NONE;
  }

  @Override
  public double doubt(int edge) {
    return edge(edge).doubt;
  }

  @Override
  public double @Nullable [] transfer(int turn) {
    return turn(turn).transfer;
  }

  @Override
  public double factorBefore(int turn) {
    return turn(turn).before;
  }

  @Override
  public double factorAfter(int turn) {
    return turn(turn).after;
  }

  @Override
  public long asOfMs() {
    return parts.asOfMs;
  }

  PastLevel pastLevel(int edge, long newsMs, @Nullable PastLevel earlier) {
    return live.pastLevel(edge, newsMs, earlier);
  }

  double usualS(int edge, int slot) {
    return usual.inSlot(edge, slot);
  }

  @Nullable EdgeRecord driven(int edge) {
    return usual.driven(edge);
  }

  private IntStream turnsOf(int edge) {
    return IntStream.concat(
        IntStream.range(network.turnStart(edge), network.turnEnd(edge)),
        IntStream.range(network.turnInStart(edge), network.turnInEnd(edge)).map(network::turnIn));
  }

  private EdgeView edge(int edge) {
    EdgeView known = edges.get(edge);
    return known != null ? known : edges.set(edge, viewEdge(edge));
  }

  private EdgeView viewEdge(int edge) {
    FleetFigures figures = parts.figures;
    EdgeRecord record = usual.driven(edge);
    double weight = record == null ? 0 : record.profile().weight();
    double spread = record == null ? figures.spread(figures.priorS(edge)) : figures.spread(record);
    double doubt = 1 / (1 / figures.priorVariance + weight / spread);
    RankedShape ranked = record == null || record.fitted() == null ? null : parts.fitted.get(edge);
    if (settings.live() && record != null && record.jamS() > 0) {
      ranked = PriorShapes.of(JAM_SPREAD, false);
    } else if (ranked == null) {
      ranked = PriorShapes.of(spread + doubt, record != null);
    }
    return new EdgeView(ranked, ranked.shape(), doubt, usual.allDayS(edge));
  }

  private TurnView turn(int turn) {
    TurnView known = turns.get(turn);
    return known != null ? known : turns.set(turn, viewTurn(turn));
  }

  private TurnView viewTurn(int turn) {
    int from = network.turnFrom(turn);
    int to = network.turnTo(turn);
    EdgeRecord first = usual.driven(from);
    EdgeRecord second = usual.driven(to);
    TurnStats pairs = second == null ? null : second.turnFrom(from);
    if (first == null || pairs == null) {
      // The margin on an unknown edge steers routes, but is no part of a forecast for a given one.
      return new TurnView(null, 1, second == null ? 1 / parts.figures.caution : 1);
    }
    double[] transfer =
        settings.transfers()
            ? parts.transfers.of(
                turn, edge(from).ranked, edge(to).ranked, pairs, parts.figures.turnCorrelation)
            : null;
    double count = pairs.pairs();
    double before = Math.max(0.2, Math.min(5, pairs.firstMeanS() / first.profile().meanS()));
    return new TurnView(
        transfer,
        (count * before + TURN_INERTIA) / (count + TURN_INERTIA),
        (count * Math.max(0.2, pairs.secondRatio()) + TURN_INERTIA) / (count + TURN_INERTIA));
  }
}
