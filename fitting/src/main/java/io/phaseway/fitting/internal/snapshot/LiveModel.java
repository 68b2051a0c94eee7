package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.calibration.CalibrationRecord;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.Jam;
import io.phaseway.fitting.internal.statistics.JamStats;
import io.phaseway.fitting.internal.statistics.PaceRecord;
import io.phaseway.fitting.internal.statistics.ReportClock;
import io.phaseway.fitting.internal.statistics.ServiceModel;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Assembles model records into snapshots. A snapshot's forecasts depend only on the newest record
 * of each key, not on their order or on who learned them. Thread-safe.
 */
public final class LiveModel {
  private final Network network;
  private final LearningSettings settings;
  private final DayClock days;
  private final EdgeRecords records;
  private final PagedArray<HyperErlang> shapes;
  private final PagedArray<PastLevel> pastLevels;
  private final FleetSums sums;
  private final TurnSums turnSums;
  private final KindPaces.Sums kindSums = new KindPaces.Sums();
  private final Transfers transfers;
  private final ReportClock clock = new ReportClock();
  private final BitSet changed = new BitSet();
  private final Map<Integer, Jam> jams = new HashMap<>();
  private final Map<String, PaceRecord> paces = new HashMap<>();
  private final Map<String, byte[]> fleetBytes = new HashMap<>();
  private @Nullable Map<Integer, Jam> frozenJams;
  private @Nullable Map<String, PaceRecord> frozenPaces;
  private long agedStep;
  private CalibrationRecord fleet = new CalibrationRecord();
  private ServiceModel services = ServiceModel.EMPTY;
  private @Nullable LearnedGraph snapshot;
  private boolean stale;
  private boolean jamsChanged;

  public LiveModel(Network network, LearningSettings settings) {
    this.network = network;
    this.settings = settings;
    days = new DayClock(settings);
    records = new EdgeRecords(network);
    shapes = new PagedArray<>(network.edgeCount());
    pastLevels = new PagedArray<>(network.edgeCount());
    sums = new FleetSums(network);
    transfers = new Transfers(network, settings, records, shapes);
    turnSums = new TurnSums(network, records);
  }

  /**
   * Takes a record of the models topic; keys may come in any order. Unknown edges are ignored. A
   * damaged record is bad input and changes nothing.
   */
  public synchronized void apply(String key, byte[] value) {
    int edge = network.edgeIndex(key);
    if (key.equals(Lesson.FLEET_KEY)) {
      fleet = new CalibrationRecord(value);
    } else if (key.equals(Lesson.SERVICE_KEY) || key.startsWith(Lesson.CUSTOMER_PREFIX)) {
      services = services.with(key, value);
    } else if (Lesson.isFleetKey(key)) {
      paces.put(key, new PaceRecord(value));
      frozenPaces = null;
    } else if (edge >= 0) {
      replace(edge, value);
    }
    if (Lesson.isFleetKey(key)) {
      fleetBytes.put(key, value);
    }
    stale = true;
  }

  private void replace(int edge, byte[] value) {
    EdgeRecord record = records.decode(edge, value);
    EdgeRecord old = records.get(edge);
    if (old != null) {
      sums.count(edge, old, -1);
      kindSums.count(old.kinds(), -1);
      remember(edge, record.clock().nowMs());
    }
    HyperErlang fitted = record.fitted();
    if (!Objects.equals(fitted, old == null ? null : old.fitted())) {
      shapes.put(edge, fitted == null ? null : fitted.scaled(1 / fitted.mean()));
    }
    if (!Objects.equals(record.jam(), jams.get(edge))) {
      jamsChanged |= Jam.differ(jams.get(edge), record.jam());
      jams.compute(edge, (unused, before) -> record.jam());
      frozenJams = null;
    }
    turnSums.count(edge, -1);
    records.set(edge, value, record);
    sums.count(edge, record, 1);
    turnSums.count(edge, 1);
    kindSums.count(record.kinds(), 1);
    transfers.replaced(edge, old, record);
    changed.set(edge);
    clock.merge(record.clock());
  }

  /** The newest record of each key, as the compacted models topic would hold them. */
  public synchronized Map<String, byte[]> records() {
    Map<String, byte[]> all = new HashMap<>(fleetBytes);
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      byte[] bytes = records.bytes(edge);
      if (bytes != null) {
        all.put(network.edgeId(edge), bytes);
      }
    }
    return all;
  }

  /** Forgets the jams that are over, and has the shapes of the others follow their age. */
  private void ageJams() {
    long step = clock.nowMs() / LiveLevels.AGEING_MS;
    if (step != agedStep) {
      jams.keySet().forEach(changed::set);
    }
    if ((step != agedStep || frozenJams == null)
        && jams.values()
            .removeIf(jam -> step * LiveLevels.AGEING_MS - jam.atMs() > JamStats.LONGEST_MS)) {
      frozenJams = null;
    }
    agedStep = step;
  }

  /** Whether a jam has begun, grown or cleared since the last snapshot. */
  public synchronized boolean jamsChanged() {
    return jamsChanged;
  }

  /** The model as it stands: priors before any record, and the same object until the next. */
  public synchronized LearnedGraph snapshot() {
    if (snapshot == null || stale) {
      FleetFigures figures = new FleetFigures(sums, days, clock.nowMs(), settings.profile());
      ageJams();
      frozenJams = frozenJams == null ? Map.copyOf(jams) : frozenJams;
      frozenPaces = frozenPaces == null ? Map.copyOf(paces) : frozenPaces;
      snapshot =
          new LearnedGraph(
              network,
              settings,
              new LearnedGraph.Parts(
                  records.frozen(),
                  shapes.frozen(),
                  pastLevels.frozen(),
                  figures,
                  fleet.calibration(),
                  fleet.promises(),
                  days,
                  transfers.fit(),
                  turnSums.kindTimes(),
                  kindSums.fit(),
                  services,
                  frozenPaces,
                  frozenJams,
                  clock.nowMs(),
                  sums.observations),
              snapshot,
              (BitSet) changed.clone());
      changed.clear();
      stale = false;
      jamsChanged = false;
    }
    return snapshot;
  }

  /** Keeps what the last snapshot expected of an edge, before news changes it. */
  private void remember(int edge, long newsMs) {
    PastLevel latest = pastLevels.get(edge);
    if (snapshot != null && !changed.get(edge) && (latest == null || latest.isBehind(newsMs))) {
      pastLevels.set(
          edge, snapshot.pastLevel(edge, newsMs, latest == null ? null : latest.thinned(newsMs)));
    }
  }
}
