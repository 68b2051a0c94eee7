package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.VisitTuning.VISITS;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.match.Halt;
import io.phaseway.solver.internal.guide.TourState.Call;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * Matches a vehicle's latest halts to its stops, by a beam search over the candidates in order of
 * time. A match is as likely as the product of its candidates' odds and of the chances of making
 * the stops in that order. So a short halt at one door becomes a visit once the vehicle is seen at
 * the next, and a coffee near a door stops being one once the vehicle parks at the door itself.
 */
final class StopMatcher {
  private static final int MOST_CANDIDATES = 64;
  private static final int BEAM = 48;

  /** A halt that begins within this time of another's end may be a part of it. */
  private static final long ADJOINING_MS = 60_000;

  /**
   * Some candidates that go together, the last one first.
   *
   * @param made the positions of the stops that they serve
   * @param passed those of the stops that they leave behind
   * @param inOrder whether the last of them served the stop that was due
   */
  record Match(
      @Nullable Match before,
      @Nullable VisitCandidate last,
      double logOdds,
      BitSet made,
      BitSet passed,
      boolean inOrder) {

    /** The match after each of its candidates, in order of time. */
    List<Match> steps() {
      List<Match> steps = new ArrayList<>();
      for (Match step = this; step.before != null; step = step.before) {
        steps.add(step);
      }
      Collections.reverse(steps);
      return steps;
    }
  }

  private final List<VisitCandidate> candidates = new ArrayList<>(0);

  /** The end of the last visit that is settled. */
  private long settledMs = Long.MIN_VALUE;

  /** The time of the newest fix if that leaves open whether the vehicle stands; else the least. */
  private long unsureMs = Long.MIN_VALUE;

  /** Whether the match may have changed since it was last worked out. It is not stored. */
  boolean stale;

  void add(List<VisitCandidate> more) {
    for (VisitCandidate candidate : more) {
      if (candidate.startMs() >= settledMs && !candidates.contains(candidate)) {
        candidates.add(candidate);
        stale = true;
      }
    }
    while (candidates.size() > MOST_CANDIDATES) {
      candidates.remove(
          Collections.min(candidates, Comparator.comparingDouble(VisitCandidate::logOdds)));
    }
  }

  void remove(Predicate<VisitCandidate> gone) {
    stale |= candidates.removeIf(gone);
  }

  boolean has(Predicate<VisitCandidate> wanted) {
    return candidates.stream().anyMatch(wanted);
  }

  /** Takes the newest fix, which has shown again any halt that goes on. */
  void located(long atMs, boolean moving) {
    remove(each -> each.open() && each.endMs() < atMs);
    stale |= has(each -> each.endMs() == unsureMs);
    unsureMs = moving ? Long.MIN_VALUE : atMs;
  }

  /** Whether the vehicle may not have left yet. */
  boolean goesOn(VisitCandidate visit) {
    return visit.open() || (visit.kind() == Halt.Kind.HIDDEN && visit.endMs() == unsureMs);
  }

  /** No candidate that begins before this instant counts any more. */
  void settleUntil(long atMs) {
    settledMs = Math.max(settledMs, atMs);
    remove(candidate -> candidate.startMs() < settledMs);
  }

  /** The likeliest match, for a tour that goes on or is {@code over}. */
  Match best(List<Call> calls, boolean over) {
    Map<String, Integer> positions = new HashMap<>();
    BitSet passed = new BitSet();
    BitSet due = new BitSet();
    for (int k = 0; k < calls.size(); k++) {
      Call call = calls.get(k);
      if (!call.settled) {
        positions.put(call.stop.id(), k);
        passed.set(k, call.progress == Call.Progress.LEFT_BEHIND);
        due.set(
            k, !call.isReported() && !call.stop.isBreak() && call.status != StopStatus.UNREACHABLE);
      }
    }
    candidates.sort(Comparator.comparingLong(VisitCandidate::endMs));
    List<Match> beam =
        new ArrayList<>(List.of(new Match(null, null, 0, new BitSet(), passed, true)));
    for (VisitCandidate candidate : candidates) {
      int[] stops =
          candidate.stops().stream()
              .mapToInt(each -> positions.getOrDefault(each.stop(), -1))
              .toArray();
      for (int k = 0, known = beam.size(); k < known; k++) {
        extend(beam.get(k), candidate, stops, calls, due, beam);
      }
      if (beam.size() > BEAM) {
        // The match of no candidate stays, since a long halt may yet replace all the others.
        beam.subList(1, beam.size()).sort(Comparator.comparingDouble(match -> -match.logOdds));
        beam.subList(BEAM, beam.size()).clear();
      }
    }
    return Collections.max(
        beam,
        Comparator.comparingDouble(match -> match.logOdds + leftOver(match, calls, due, over)));
  }

  /** A stop that the vehicle has gone on from, or will never come to, was served or left out. */
  private static double leftOver(Match match, List<Call> calls, BitSet due, boolean over) {
    BitSet ahead = ahead(match.made, match.passed, due);
    int next = ahead.nextSetBit(0);
    boolean goneOn = next >= 0 && calls.get(next).progress == Call.Progress.GONE_ON;
    return (goneOn ? Math.log(VISITS.passes()) : 0)
        + (over ? (ahead.cardinality() - (goneOn ? 1 : 0)) * Math.log(VISITS.givesUp()) : 0);
  }

  private static BitSet ahead(BitSet made, BitSet passed, BitSet due) {
    BitSet ahead = (BitSet) due.clone();
    ahead.andNot(made);
    ahead.andNot(passed);
    return ahead;
  }

  private static void extend(
      Match match,
      VisitCandidate candidate,
      int[] stops,
      List<Call> calls,
      BitSet due,
      List<Match> beam) {
    VisitCandidate last = match.last;
    if (last != null && (last.open() || last.endMs() > candidate.startMs())) {
      return;
    }
    for (int stop : stops) {
      if (stop < 0 || match.made.get(stop)) {
        return;
      }
    }
    boolean adjoins = last != null && candidate.startMs() - last.endMs() < ADJOINING_MS;
    double logOdds = match.logOdds + (adjoins ? candidate.logOddsAfter() : candidate.logOdds());
    BitSet made = (BitSet) match.made.clone();
    BitSet passed = (BitSet) match.passed.clone();
    boolean inOrder = true;
    for (int k = 0; k < stops.length; k++) {
      Call call = calls.get(stops[k]);
      boolean together =
          k > 0
              && candidate.stops().get(k).arrivedMs() == candidate.stops().get(k - 1).arrivedMs()
              && stops[k] == stops[k - 1] + 1;
      BitSet between = ahead(made, passed, due).get(0, stops[k]);
      made.set(stops[k]);
      if (call.stop.isBreak() || together) {
        continue;
      }
      double chance = passed.get(stops[k]) ? VISITS.returns() : VISITS.due();
      if (!between.isEmpty()) {
        inOrder = false;
        chance = passing(between, calls);
        if (chance > VISITS.outOfOrder()) {
          passed.or(between);
        }
      }
      logOdds += Math.log(Math.max(chance, VISITS.outOfOrder()));
      logOdds +=
          call.isReported() && call.status == StopStatus.SERVED ? Math.log(VISITS.reported()) : 0;
    }
    beam.add(new Match(match, candidate, logOdds, made, passed, inOrder));
  }

  /** The chance that a driver leaves these stops out and goes on with the ones after them. */
  static double passing(BitSet stops, List<Call> calls) {
    double unseen =
        (double) stops.stream().filter(k -> calls.get(k).progress == Call.Progress.NONE).count();
    return VISITS.passes() * Math.pow(VISITS.passesMore(), Math.max(0, unseen - 1));
  }

  void write(ByteWriter out) {
    out.whole(settledMs).whole(unsureMs).count(candidates.size());
    candidates.forEach(candidate -> candidate.write(out));
  }

  void read(ByteReader in) {
    settledMs = in.whole();
    unsureMs = in.whole();
    for (int left = in.below(MOST_CANDIDATES + 1); left > 0; left--) {
      candidates.add(VisitCandidate.read(in));
    }
  }
}
