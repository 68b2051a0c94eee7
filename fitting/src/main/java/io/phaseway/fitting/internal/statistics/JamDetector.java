package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson.Passage;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Tells a jam from a parked van. An edge is jammed while three different vehicles, through it or
 * still on it, have been slower than a limit, and no two vehicles have entered after them and got
 * through within it.
 */
final class JamDetector {
  private static final EdgeTuning TUNING = EdgeTuning.DEFAULT;
  private static final int KEPT = 5;

  private final List<Passage> slow = new ArrayList<>(0);
  private final ReportClock passed;
  private float limitS;

  JamDetector() {
    passed = new ReportClock();
  }

  JamDetector(ByteReader in, int edge) {
    passed = new ReportClock(in);
    limitS = in.real();
    for (int left = in.below(KEPT + 1); left > 0; left--) {
      slow.add(new Passage(edge, in.whole(), in.exact(), in.flag(), -1, 0, in.whole()));
    }
  }

  void write(ByteWriter out) {
    passed.write(out);
    out.real(limitS).count(slow.size());
    for (Passage report : slow) {
      out.whole(report.enteredMs())
          .exact(report.seconds())
          .flag(report.complete())
          .whole(report.vehicleHash());
    }
  }

  /**
   * Takes a report, and says whether it changed anything. The limit stays as it was while there are
   * recent slow reports, so that a jam cannot raise the bar for itself.
   */
  boolean see(Passage report, double usualLimitS) {
    if (slow.isEmpty() || report.reportedMs() - atMs() > TUNING.jamWindowMs()) {
      limitS = (float) usualLimitS;
    }
    if (report.seconds() <= limitS && !report.complete()) {
      return false;
    }
    if (report.seconds() <= limitS) {
      passed.see(report.enteredMs(), report.vehicleHash());
    }
    slow.removeIf(old -> old.vehicleHash() == report.vehicleHash() && replaces(report, old));
    if (report.seconds() > limitS
        && slow.stream().noneMatch(old -> old.vehicleHash() == report.vehicleHash())) {
      slow.add(report);
      slow.sort(Comparator.comparingLong(Passage::reportedMs));
    }
    slow.removeIf(
        old ->
            old.enteredMs() < passed.secondMs()
                || old.reportedMs() < report.reportedMs() - TUNING.jamWindowMs());
    if (slow.size() > KEPT) {
      slow.remove(0);
    }
    return true;
  }

  void clear() {
    slow.clear();
  }

  /** A finished passage may be shorter than the same one unfinished, once a stop is taken out. */
  private static boolean replaces(Passage report, Passage old) {
    return (report.complete() && !old.complete() ? old.enteredMs() : old.reportedMs())
        <= report.reportedMs();
  }

  boolean jammed() {
    return slow.size() >= TUNING.jamVehicles();
  }

  double limitS() {
    return limitS;
  }

  /** Whether this is one of the reports that speak of a jam now. */
  boolean holds(Passage report) {
    return slow.stream()
        .anyMatch(
            old ->
                old.vehicleHash() == report.vehicleHash() && old.enteredMs() == report.enteredMs());
  }

  /** When the jam was last confirmed: by the second-newest report, as the newest may be parked. */
  long atMs() {
    return slow.get(Math.max(0, slow.size() - 2)).reportedMs();
  }

  /** The median time of the slow vehicles. */
  double seconds() {
    double[] done =
        slow.stream().filter(Passage::complete).mapToDouble(Passage::seconds).sorted().toArray();
    double least = done.length < 2 ? 0 : done[(done.length - 1) / 2];
    return slow.stream()
        .mapToDouble(
            r -> r.complete() ? r.seconds() : Math.max(least, TUNING.stuckFactor() * r.seconds()))
        .sorted()
        .toArray()[(slow.size() - 1) / 2];
  }
}
