package io.phaseway.fitting.internal.snapshot;

import io.phaseway.fitting.internal.calibration.CalibrationRecord;
import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.fit.RankedShape;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.statistics.DayClock;
import io.phaseway.fitting.internal.statistics.EdgeRecord;
import io.phaseway.fitting.internal.statistics.ReportClock;
import io.phaseway.fitting.internal.statistics.ServiceRecord;
import io.phaseway.network.internal.graph.Network;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Assembles model records into snapshots. A snapshot's forecasts depend only on the newest record
 * of each key, not on their order or on who learned them. Thread-safe.
 */
public final class LiveModel {
  private final Network network;
  private final LearningSettings settings;
  private final DayClock days;
  private final PagedArray<EdgeRecord> records;
  private final PagedArray<RankedShape> shapes;
  private final PagedArray<PastLevel> pastLevels;
  private final FleetSums sums;
  private final TurnSums turnSums;
  private final KindPaces.Sums kindSums = new KindPaces.Sums();
  private final Transfers transfers;
  private final ReportClock clock = new ReportClock();
  private final BitSet changed = new BitSet();
  private final Map<Integer, Float> jams = new HashMap<>();
  private @Nullable Map<Integer, Float> frozenJams;
  private CalibrationRecord fleet = new CalibrationRecord();
  private ServiceRecord services = new ServiceRecord();
  private @Nullable LearnedGraph snapshot;
  private boolean stale;

  public LiveModel(Network network, LearningSettings settings) {
    this.network = network;
    this.settings = settings;
    days = new DayClock(settings.timezone());
    records = new PagedArray<>(network.edgeCount());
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
    } else if (key.equals(Lesson.SERVICE_KEY)) {
      services = new ServiceRecord(value);
    } else if (edge >= 0) {
      ByteReader in = new ByteReader(value, EdgeRecord.VERSION, "the record of edge '" + key + "'");
      EdgeRecord record = new EdgeRecord(in, network, edge);
      EdgeRecord old = records.get(edge);
      if (old != null) {
        sums.count(edge, old, -1);
        kindSums.count(old.kinds(), -1);
        remember(edge, record.clock().nowMs());
      }
      if (record.fitted() != null && (old == null || !record.fitted().equals(old.fitted()))) {
        shapes.set(edge, new RankedShape(record.fitted().scaled(1 / record.fitted().mean())));
      }
      if (record.jamS() != (old == null ? 0 : old.jamS())) {
        jams.compute(edge, (unused, before) -> record.jamS() > 0 ? record.jamS() : null);
        frozenJams = null;
      }
      turnSums.count(edge, -1);
      sums.count(edge, records.set(edge, record), 1);
      turnSums.count(edge, 1);
      kindSums.count(record.kinds(), 1);
      transfers.replaced(edge, old, record);
      changed.set(edge);
      clock.merge(record.clock());
    }
    stale = true;
  }

  /** The model as it stands: priors before any record, and the same object until the next. */
  public synchronized LearnedGraph snapshot() {
    if (snapshot == null || stale) {
      FleetFigures figures = new FleetFigures(sums, days, clock.nowMs(), settings.profile());
      frozenJams = frozenJams == null ? Map.copyOf(jams) : frozenJams;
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
                  frozenJams,
                  clock.nowMs(),
                  sums.observations),
              snapshot,
              changed.stream().toArray());
      changed.clear();
      stale = false;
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
