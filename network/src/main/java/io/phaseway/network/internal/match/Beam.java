package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * The match of a vehicle's fixes in order of time. Immutable.
 *
 * @param hypotheses the best first
 * @param matched the newest fix that moved the best hypothesis
 * @param restMs the latest instant at which the vehicle was still at that fix
 * @param lastMs the time of the newest fix that said anything
 */
record Beam(
    List<Hypothesis> hypotheses,
    Fix matched,
    Stand stand,
    long restMs,
    long lastMs,
    double speedKmh,
    HaltFinder finder) {
  private static final StandTuning TUNING = StandTuning.DEFAULT;

  /** Hypotheses that still disagree after so many edges, or so long, yield to the best. */
  private static final int MOST_UNSETTLED = 128;

  private static final long LONGEST_UNSETTLED_MS = 600_000;

  /** After a long silence, the way to a vehicle that is further away than this is not guessed. */
  private static final double SETTING_OFF_M = 1500;

  /** The least time that a vehicle is taken to have driven in a silence. */
  private static final double SETTING_OFF_S = 30;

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
        HaltFinder.at(Stand.at(fix, fix.atMs())));
  }

  Hypothesis best() {
    return hypotheses.get(0);
  }

  /** Takes a newer fix, and tells the halts that it shows. */
  Beam next(Network network, Fix fix, RoadTimes times, Consumer<Halt> halts) {
    double movedM = fix.distanceM(matched.lat(), matched.lon());
    if (fix.accuracyM() > MatchTuning.DEFAULT.uselessM()
        || (movedM == 0 && fix.speedKmh() > TUNING.movingKmh())) {
      // A tracker without a signal sends its mast's position, or its last one with the last speed.
      return this;
    }
    double pullAwayS = movedM / TUNING.pullAwayMs();
    boolean stays = stand.holds(fix);
    if (movedM < TUNING.stepM() || (stays && stand.absorbs(fix))) {
      Beam next = stay(fix, fix.atMs() - Math.round(1000 * pullAwayS));
      return next.with(finder.stayed(network, next, fix, halts));
    }
    if (fix.atMs() - lastMs > 1000 * TUNING.longestGapS() && movedM > SETTING_OFF_M) {
      List<MatchedEdge> behind = best().ended(network.spatialIndex());
      List<Hypothesis> anew =
          start(network, fix).hypotheses.stream()
              .map(each -> each.with(each.cost(), 0, behind))
              .toList();
      return movedTo(network, anew, fix, 0, new Spots(network).across(matched, fix), halts);
    }
    boolean stuck = wasStuck(fix, movedM);
    if (stuck && best().skipped() == 0) {
      // A wild fix of a parked vehicle looks the same, so it takes a second one.
      return wild(
          fix,
          hypotheses.stream()
              .map(each -> each.with(each.cost(), each.skipped() + 1, each.behind()))
              .toList());
    }
    long departedMs = stuck ? matched.atMs() : restMs;
    double intervalS = (fix.atMs() - departedMs) / 1000.0;
    // Many trackers fall silent while parked, and that time allows for no detour.
    boolean silent = intervalS - pullAwayS >= TUNING.knownS();
    ViterbiStep step =
        new ViterbiStep(
            network, fix, movedM, silent ? Math.max(SETTING_OFF_S, pullAwayS) : intervalS);
    List<Hypothesis> next =
        step.after(hypotheses.stream().map(each -> each.waitUntil(departedMs)).toList(), times);
    if (next.get(0).skipped() > 0) {
      return wild(fix, next);
    }
    double kmh = 3.6 * movedM / Math.max(1, intervalS);
    Spots way = step.wayTo(next.get(0), matched, times);
    if (stays) {
      Beam crept = at(next, fix, stand.plus(fix), kmh);
      return crept.with(
          finder.crept(way.drivingS(), fix.atMs()).stayed(network, crept, fix, halts));
    }
    return movedTo(network, next, fix, kmh, way, stuck ? halt -> {} : halts);
  }

  private Beam movedTo(
      Network network,
      List<Hypothesis> next,
      Fix fix,
      double kmh,
      Spots way,
      Consumer<Halt> halts) {
    Beam moved = at(next, fix, Stand.at(fix, stand.lastMs()), kmh);
    return moved.with(finder.moved(network, this, moved, way, halts));
  }

  private Beam at(List<Hypothesis> next, Fix fix, Stand newStand, double kmh) {
    double toldKmh = Double.isNaN(fix.speedKmh()) ? kmh : fix.speedKmh();
    return new Beam(next, fix, newStand, fix.atMs(), fix.atMs(), toldKmh, finder);
  }

  private Beam with(HaltFinder next) {
    return new Beam(hypotheses, matched, stand, restMs, lastMs, speedKmh, next);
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
        kept, matched, stand.plus(fix), Math.max(restMs, leftMs), fix.atMs(), kmh, finder);
  }

  private Beam wild(Fix fix, List<Hypothesis> next) {
    return new Beam(next, matched, stand, restMs, fix.atMs(), speedKmh, finder);
  }

  /**
   * Hands over the edges on which all hypotheses agree. Those on the way to what may be a stop wait
   * until it is known how much of that time was driving.
   */
  Beam settle(Consumer<MatchedEdge> settled) {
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
    boolean mayStand = stand.isSeen() || Double.isNaN(matched.speedKmh());
    while (mayStand
        && finder.fromMs() < stand.firstMs() - 1000 * HaltTuning.DEFAULT.timingS()
        && agreed > 0
        && behind.get(agreed - 1).exitedMs() > stand.sinceMs()) {
      agreed--;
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
    return new Beam(kept, matched, stand, restMs, lastMs, speedKmh, finder);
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
