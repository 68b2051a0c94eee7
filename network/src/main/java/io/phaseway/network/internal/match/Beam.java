package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The match of a vehicle's fixes in order of time. Immutable.
 *
 * @param hypotheses the best first
 * @param matched the newest fix that moved the best hypothesis
 * @param restMs the latest instant at which the vehicle was still at that fix
 * @param lastMs the time of the newest fix that said anything
 * @param left the stop that this fix ended, if any. It is not stored
 */
record Beam(
    List<Hypothesis> hypotheses,
    Fix matched,
    Stand stand,
    long restMs,
    long lastMs,
    double speedKmh,
    Trace.@Nullable Stop left) {
  private static final StandTuning TUNING = StandTuning.DEFAULT;

  /** Hypotheses that still disagree after so many edges, or so long, yield to the best. */
  private static final int MOST_UNSETTLED = 128;

  private static final long LONGEST_UNSETTLED_MS = 600_000;

  /** A vehicle that was silent and is found further away than this did not just set off again. */
  private static final double SETTING_OFF_M = 300;

  static Beam start(Network network, Fix fix) {
    List<Hypothesis> first =
        new ViterbiStep(network, fix, MatchTuning.DEFAULT.independentM(), 0).start();
    return new Beam(
        first,
        fix,
        Stand.at(fix, fix.atMs()),
        fix.atMs(),
        fix.atMs(),
        Double.isNaN(fix.speedKmh()) ? 0 : fix.speedKmh(),
        null);
  }

  Hypothesis best() {
    return hypotheses.get(0);
  }

  /** Takes a newer fix, and hands over the edges on which all hypotheses then agree. */
  Beam next(Network network, Fix fix, RoadTimes times, Consumer<MatchedEdge> settled) {
    double movedM = fix.distanceM(matched.lat(), matched.lon());
    if (fix.accuracyM() > MatchTuning.DEFAULT.uselessM()
        || (movedM == 0 && fix.speedKmh() > TUNING.movingKmh())) {
      // A tracker without a signal sends its mast's position, or its last one with the last speed.
      return new Beam(hypotheses, matched, stand, restMs, lastMs, speedKmh, null);
    }
    long leftMs = fix.atMs() - Math.round(1000 * movedM / TUNING.pullAwayMs());
    boolean stays = stand.holds(fix);
    if (movedM < TUNING.stepM() || (stays && stand.absorbs(fix))) {
      return stay(fix, leftMs).settle(settled);
    }
    SpatialIndex index = network.spatialIndex();
    // Many trackers fall silent while parked, which shows as far more time than the way takes.
    boolean silent = leftMs - lastMs >= 1000 * TUNING.stopS();
    if (silent ? movedM > SETTING_OFF_M : fix.atMs() - lastMs > 1000 * TUNING.longestGapS()) {
      finish(index, settled);
      return start(network, fix);
    }
    double stoodS = silent ? (leftMs - stand.firstMs()) / 1000.0 : stand.seconds();
    boolean stuck = wasStuck(fix, movedM);
    if (stuck && best().skipped() == 0) {
      // A wild fix of a parked vehicle looks the same, so it takes a second one.
      return wild(
          fix,
          hypotheses.stream()
              .map(each -> each.with(each.cost(), each.skipped() + 1, each.behind()))
              .toList());
    }
    boolean stop = !stays && !stuck && times.isStop(best().position(index, 0, List.of()), stoodS);
    long departedMs = stuck ? matched.atMs() : stop ? Math.max(restMs, leftMs) : restMs;
    List<Hypothesis> rested = new ArrayList<>();
    for (Hypothesis each : hypotheses) {
      rested.add(
          each.waitUntil(
              departedMs, stop ? Math.max(0, departedMs - arrivedMs(each, index, times)) : 0));
    }
    double intervalS = (fix.atMs() - departedMs) / 1000.0;
    List<Hypothesis> next = new ViterbiStep(network, fix, movedM, intervalS).after(rested, times);
    if (next.get(0).skipped() > 0) {
      return wild(fix, next);
    }
    double kmh =
        Double.isNaN(fix.speedKmh()) ? 3.6 * movedM / Math.max(1, intervalS) : fix.speedKmh();
    Trace.Stop ended =
        stop
            ? new Trace.Stop(Math.min(departedMs, arrivedMs(best(), index, times)), departedMs)
            : null;
    return new Beam(
            next,
            fix,
            stays ? stand.plus(fix) : Stand.at(fix, lastMs),
            fix.atMs(),
            fix.atMs(),
            kmh,
            ended)
        .settle(settled);
  }

  /**
   * Whether the tracker only repeated its last position while the vehicle drove on, as in a tunnel:
   * the fix is out of reach of the last repeat, and an ordinary drive from the first.
   */
  private boolean wasStuck(Fix fix, double movedM) {
    double sinceS = (fix.atMs() - matched.atMs()) / 1000.0;
    double fastestMs = MatchTuning.DEFAULT.fastestMs();
    return restMs == stand.lastMs()
        && movedM > fastestMs * (fix.atMs() - restMs) / 1000
        && movedM < fastestMs * sinceS
        && movedM > TUNING.pullAwayMs() * sinceS
        && sinceS < TUNING.longestGapS();
  }

  /** Hands over the rest of the best hypothesis. */
  void finish(SpatialIndex index, Consumer<MatchedEdge> settled) {
    best().ended(index).forEach(settled);
  }

  /** When the vehicle came to its stand: no sooner than its edge takes to drive that far. */
  long arrivedMs(Hypothesis at, SpatialIndex index, RoadTimes times) {
    if (!at.onRoad()) {
      return stand.firstMs();
    }
    Hypothesis.Visit visit = at.visit();
    double driveS =
        times.expectedS(at.edge()) * index.fraction(at.edge(), at.alongM() - visit.fromM());
    long dueMs = visit.enteredMs() + visit.pausedMs() + Math.round(1000 * driveS);
    return Math.max(stand.sinceMs(), Math.min(dueMs, at.atMs()));
  }

  /** Being back at the last matched fix proves that the fixes since were wild. */
  private Beam stay(Fix fix, long leftMs) {
    int wild = best().skipped();
    List<Hypothesis> kept =
        wild == 0
            ? hypotheses
            : hypotheses.stream()
                .filter(each -> each.skipped() >= wild)
                .map(each -> each.with(each.cost(), each.skipped() - wild, each.behind()))
                .toList();
    double kmh =
        !Double.isNaN(fix.speedKmh())
            ? fix.speedKmh()
            : fix.atMs() - matched.atMs() > 5_000 ? 0 : speedKmh;
    return new Beam(
        kept, matched, stand.plus(fix), Math.max(restMs, leftMs), fix.atMs(), kmh, null);
  }

  private Beam wild(Fix fix, List<Hypothesis> next) {
    return new Beam(next, matched, stand, restMs, fix.atMs(), speedKmh, null);
  }

  private Beam settle(Consumer<MatchedEdge> settled) {
    List<MatchedEdge> behind = best().behind();
    int due = Math.max(0, behind.size() - MOST_UNSETTLED);
    while (due < behind.size() && lastMs - behind.get(due).exitedMs() > LONGEST_UNSETTLED_MS) {
      due++;
    }
    int agreed = behind.size();
    List<Hypothesis> kept = new ArrayList<>();
    for (Hypothesis each : hypotheses) {
      int shared = shared(behind, each.behind());
      if (shared >= due && each.behind().size() <= 2 * MOST_UNSETTLED + behind.size()) {
        kept.add(each);
        agreed = Math.min(agreed, shared);
      }
    }
    int count = agreed;
    if (count > 0) {
      behind.subList(0, count).forEach(settled);
      kept.replaceAll(
          each ->
              each.with(
                  each.cost(),
                  each.skipped(),
                  List.copyOf(each.behind().subList(count, each.behind().size()))));
    }
    return new Beam(kept, matched, stand, restMs, lastMs, speedKmh, left);
  }

  /** The length of the start that two lists have in common. */
  static int shared(List<MatchedEdge> one, List<MatchedEdge> other) {
    int count = 0;
    while (count < Math.min(one.size(), other.size()) && one.get(count).equals(other.get(count))) {
      count++;
    }
    return count;
  }
}
