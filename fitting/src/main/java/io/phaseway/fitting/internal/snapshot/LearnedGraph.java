package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.calibration.Promises;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.ServiceTime;
import io.phaseway.fitting.internal.snapshot.TurnGroup.Side;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.PaceRecord;
import io.phaseway.fitting.internal.statistics.ServiceModel;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One snapshot of a learned model. Every shape has mean 1, so a level is a mean in seconds. Figures
 * are worked out when first asked for and handed on while they hold, which makes a snapshot cheap
 * however large the network.
 */
public final class LearnedGraph implements PhGraph {

  /**
   * Of an edge's variance, no less than this share is left once its turns have explained theirs.
   */
  private static final double LEAST_UNEXPLAINED = 0.02;

  private final Network network;
  private final LearningSettings settings;
  private final Parts parts;
  private final UsualLevels usual;
  private final LiveLevels live;
  private final PagedArray<EdgeView> edges;

  /**
   * By turn: in column 0 what it adds for each second of the edge before, in 1 of the edge after.
   */
  private final FloatCache turnShares;

  record Parts(
      EdgeRecords records,
      PagedArray<HyperErlang> fitted,
      PagedArray<PastLevel> pastLevels,
      FleetFigures figures,
      Calibration calibration,
      Promises promises,
      DayClock days,
      PagedArray<double[]> transfers,
      TurnSums.KindTimes turnKinds,
      @Nullable KindPaces kindPaces,
      ServiceModel services,
      Map<String, PaceRecord> paces,
      Map<Integer, Jam> jams,
      long asOfMs,
      long observations) {}

  /** {@code jammed} is whether the shape is that of a jam, which has no transfer matrices. */
  private record EdgeView(HyperErlang shape, boolean jammed, double doubt, double allDayS) {}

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
    boolean same = before != null && before.parts.figures.sameUsually(parts.figures);
    if (before != null && same) {
      usual = before.usual.after(parts, changed);
      live = new LiveLevels(network, parts, usual, before.live, changed);
      edges = before.edges.without(withPredecessors(changed).toArray());
    } else {
      usual = new UsualLevels(network.edgeCount(), parts, settings.profile());
      live = new LiveLevels(network, parts, usual, null, changed);
      edges = new PagedArray<>(network.edgeCount());
    }
    turnShares =
        before != null && same && before.parts.turnKinds.sameAs(parts.turnKinds)
            ? before.turnShares.without(
                withPredecessors(changed)
                    .flatMap(
                        edge -> IntStream.range(network.turnStart(edge), network.turnEnd(edge)))
                    .toArray(),
                new int[] {0, 1})
            : new FloatCache(2, network.turnCount());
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

  /** What slow reports say, by edge. The same object for as long as no jam changes. */
  public Map<Integer, Jam> jams() {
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
    double[] matrix = parts.transfers.get(turn);
    return matrix == null
            || matrix.length == 0
            || edge(network.turnFrom(turn)).jammed
            || edge(network.turnTo(turn)).jammed
        ? null
        : matrix;
  }

  @Override
  public double turnS(int turn, double beforeS, double afterS) {
    double seconds = beforeS * turnShare(turn, Side.BEFORE) + afterS * turnShare(turn, Side.AFTER);
    return beforeS > 0 && seconds < -0.95 * beforeS ? -0.95 * beforeS : seconds;
  }

  @Override
  public double logPace(long vehicleHash) {
    PaceRecord record = parts.paces.get(Lesson.paceKey(vehicleHash));
    return record == null ? 0 : record.logPace(vehicleHash);
  }

  @Override
  public boolean knowsKinds() {
    return parts.kindPaces != null;
  }

  @Override
  public double kindFactor(String kind, int edge) {
    return parts.kindPaces == null ? 1 : parts.kindPaces.factor(kind, parts.records.get(edge));
  }

  @Override
  public ServiceTime service(long customer, double statedS) {
    return parts.services.at(customer, statedS);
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

  /** In ascending order. An edge's record holds the turns out of the edges before it. */
  private IntStream withPredecessors(int[] changed) {
    BitSet all = new BitSet();
    for (int edge : changed) {
      all.set(edge);
      for (int k = network.turnInStart(edge); k < network.turnInEnd(edge); k++) {
        all.set(network.turnFrom(network.turnIn(k)));
      }
    }
    return all.stream();
  }

  private EdgeView edge(int edge) {
    EdgeView known = edges.get(edge);
    return known != null ? known : edges.set(edge, viewEdge(edge));
  }

  private EdgeView viewEdge(int edge) {
    FleetFigures figures = parts.figures;
    EdgeRecord record = usual.driven(edge);
    double weight = record == null ? 0 : record.profile().weight();
    double spread = record == null ? figures.spread : figures.spread(record);
    double doubt = 1 / (1 / figures.priorVariance + weight / spread);
    HyperErlang fitted = record == null || record.fitted() == null ? null : parts.fitted.get(edge);
    HyperErlang shape;
    if (fitted == null) {
      shape = PriorShapes.of(spread, record != null);
    } else {
      // Where left turns wait and others do not, the turn times hold that part of the spread.
      double explained = new TurnGroup(network, parts.records, edge, Side.BEFORE).explained();
      shape =
          explained < LEAST_UNEXPLAINED
              ? fitted
              : fitted.narrowed(Math.sqrt(Math.max(LEAST_UNEXPLAINED, 1 - explained)));
    }
    Jam jam = settings.live() ? parts.jams.get(edge) : null;
    HyperErlang jammed =
        jam == null
            ? null
            : figures.jams.shape(jam, shape, usual.at(edge, parts.asOfMs), parts.asOfMs);
    return new EdgeView(
        jammed == null ? shape : jammed, jammed != null, doubt, usual.allDayS(edge));
  }

  private float turnShare(int turn, Side side) {
    float known = turnShares.get(side == Side.BEFORE ? 0 : 1, turn);
    return known != 0 ? known : estimateTurnShare(turn, side);
  }

  private float estimateTurnShare(int turn, Side side) {
    boolean out = side == Side.BEFORE;
    int edge = out ? network.turnFrom(turn) : network.turnTo(turn);
    TurnSums.KindTimes times = parts.turnKinds;
    double seconds =
        new TurnGroup(network, parts.records, edge, side)
            .secondsOf(turn, times.kinds(), out ? times.beforeS() : times.afterS());
    float share = (float) Math.max(-0.95, seconds / allDayS(edge));
    // The cache takes 0 for a turn that is not yet known.
    return turnShares.set(out ? 0 : 1, turn, share == 0 ? Float.MIN_NORMAL : share);
  }
}
