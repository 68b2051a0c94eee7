package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.FixCheck;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Cells;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Table;
import java.text.Normalizer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Collects the traversals and fixes of one file, and applies the checks that every format shares.
 */
public final class Recording {
  private static final long LONGEST_MS = Duration.ofHours(24).toMillis();
  private static final long STRAY_GAP_MS = Duration.ofDays(180).toMillis();

  /** What makes two traversals the same one. */
  record Key(String vehicle, String trip, String edge, long enteredMs) {}

  private final SkippedRows report;
  private final @Nullable Network network;
  private final List<Traversal> traversals = new ArrayList<>();
  private final Map<String, String> ids = new HashMap<>();

  private final SortedFixes fixes;
  private final long earlierFixes;
  private boolean holdsMore;
  private String wanted = "traversals";

  Recording(SkippedRows report, @Nullable Network network, SortedFixes fixes) {
    this.fixes = fixes;
    earlierFixes = fixes.size();
    this.report = report;
    this.network = network;
  }

  SkippedRows report() {
    return report;
  }

  /** Keeps a traversal, or counts why not. */
  public void add(long line, Traversal given) {
    long durationMs = given.exitedMs() - given.enteredMs();
    int edge = network == null ? 0 : edgeIndex(network, given.edge());
    boolean named = !given.kind().isEmpty();
    VehicleKind kind =
        network == null || !named ? VehicleKind.CAR : network.rules().find(given.kind());
    if (kind == null) {
      report.leaveOut(
          "traversals of unknown kinds",
          "line " + line + ": --vehicle-kinds has no kind " + Limits.quote(given.kind()));
    } else if (durationMs < 0) {
      report.leaveOut(Table.BAD_ROWS, "line " + line + ": exited_at is before entered_at");
    } else if (durationMs - given.pausedMs() > LONGEST_MS) {
      report.leaveOut(Table.BAD_ROWS, "line " + line + ": more than 24 hours on one edge");
    } else if (edge < 0) {
      report.leaveOut(
          "traversals of unknown edges",
          "line " + line + ": the network has no edge " + Limits.quote(given.edge()));
    } else {
      if (network != null && network.isTooFast(edge, durationMs / 1000.0)) {
        // It keeps its place in its trip, and the rules of a trip keep it from the model.
        report.leaveOut(
            "times that are impossibly short",
            "line " + line + ": " + network.whyTooFast(edge, durationMs / 1000.0));
      }
      traversals.add(
          new Traversal(
              shared(given.vehicle()),
              shared(given.trip()),
              network == null ? ids.computeIfAbsent(given.edge(), id -> id) : network.edgeId(edge),
              given.enteredMs(),
              given.exitedMs(),
              given.pausedMs(),
              given.fixIntervalMs(),
              named ? kind.name() : ""));
    }
  }

  /** Keeps a fix, or counts why not. */
  public void add(long line, Fix given) {
    expectPositions();
    try {
      Fix fix = FixCheck.checked(given, network);
      fixes.add(
          new Fix(
              composed(fix.vehicle()),
              composed(fix.trip()),
              fix.atMs(),
              fix.lat(),
              fix.lon(),
              fix.speedKmh(),
              fix.heading(),
              fix.accuracyM()));
    } catch (BadItemException e) {
      report.leaveOut("bad positions", "line " + line + ": " + e.why());
    }
  }

  /** Says that the file has yielded something else, and so need hold no driving. */
  public void holdsMore() {
    holdsMore = true;
  }

  /** Says what the file is meant to hold, for the error if it yields nothing. */
  void expectPositions() {
    wanted = "positions";
  }

  /** The traversals that are not among those {@code seen} in this file or an earlier one. */
  List<Traversal> finish(Set<Key> seen) {
    if (!holdsMore && traversals.isEmpty() && fixes.size() == earlierFixes) {
      throw report.nothingUsable(wanted);
    }
    traversals.sort(Comparator.comparingLong(Traversal::exitedMs));
    List<Traversal> fresh = new ArrayList<>();
    List<List<Traversal>> periods = periods();
    int busiest = periods.stream().mapToInt(List::size).max().orElse(0);
    for (List<Traversal> period : periods) {
      boolean stray =
          2 * period.size() < busiest
              && period.stream().map(Traversal::vehicle).distinct().count() == 1;
      for (Traversal t : period) {
        if (stray) {
          report.leaveOut(
              "traversals of a lone vehicle dated far from all others",
              "vehicle "
                  + Limits.quote(t.vehicle())
                  + " at "
                  + Instant.ofEpochMilli(t.enteredMs()));
        } else if (seen.add(new Key(t.vehicle(), t.trip(), t.edge(), t.enteredMs()))) {
          fresh.add(t);
        } else {
          report.leaveOut("duplicates");
        }
      }
    }
    return fresh;
  }

  /**
   * Splits at long silences: one wrong clock would otherwise age everything else that is learned.
   */
  private List<List<Traversal>> periods() {
    List<List<Traversal>> periods = new ArrayList<>();
    int start = 0;
    for (int end = 1; end <= traversals.size(); end++) {
      if (end == traversals.size()
          || traversals.get(end).exitedMs() - traversals.get(end - 1).exitedMs() > STRAY_GAP_MS) {
        periods.add(traversals.subList(start, end));
        start = end;
      }
    }
    return periods;
  }

  private static int edgeIndex(Network network, String id) {
    int edge = network.edgeIndex(id);
    return edge >= 0 ? edge : network.edgeIndex(Cells.unformatted(id));
  }

  /** One string for each id, however often it occurs and however its accents are spelled. */
  private String shared(String id) {
    return ids.computeIfAbsent(id, Recording::composed);
  }

  private static String composed(String id) {
    return Normalizer.normalize(id, Normalizer.Form.NFC);
  }
}
