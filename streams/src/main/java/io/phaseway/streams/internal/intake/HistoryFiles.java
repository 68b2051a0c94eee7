package io.phaseway.streams.internal.intake;

import io.phaseway.fitting.internal.codec.Fingerprints;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.file.TraversalFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.Source;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.history.History;
import io.phaseway.solver.internal.history.RecordedStand;
import io.phaseway.solver.internal.history.RecordedTour;
import io.phaseway.solver.internal.history.VisitsCsv;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.atomic.LongAccumulator;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * All that files of the past hold: traversals and fixes, the rest of the telemetry, and visits.
 *
 * @param events those of the telemetry that are not in {@code driving}
 */
public record HistoryFiles(
    TraversalFile driving,
    List<VehicleEvent> events,
    List<RecordedStand> stands,
    Map<Path, List<RecordedTour>> tours) {

  /**
   * One thing that happened.
   *
   * @param fingerprint the same in whatever file it comes. It is stored
   */
  public record Item(long atMs, long fingerprint, Consumer<History> play) {}

  public static HistoryFiles of(TraversalFile driving) {
    return new HistoryFiles(driving, List.of(), List.of(), Map.of());
  }

  /** Reads files of any of these sorts as one. Those among {@code visits} must be visits files. */
  public static HistoryFiles read(
      List<Path> files, List<Path> visits, ReadOptions options, @Nullable Network network) {
    List<VehicleEvent> events = new ArrayList<>();
    List<RecordedStand> stands = new ArrayList<>();
    Map<Path, List<RecordedTour>> tours = new LinkedHashMap<>();
    TraversalFile driving =
        TraversalFiles.read(
            Stream.concat(files.stream(), visits.stream()).toList(),
            options,
            network,
            (file, source, recording) -> {
              if (network != null && (visits.contains(file) || VisitsCsv.fits(source))) {
                VisitsCsv.Contents contents = VisitsCsv.read(source, network);
                stands.addAll(contents.stands());
                tours.put(file, contents.tours());
                recording.holdsMore();
                return true;
              }
              if (source.kind() == Source.Kind.JSON) {
                events.addAll(TelemetryFile.read(source, network, recording));
              }
              return source.kind() == Source.Kind.JSON;
            });
    return new HistoryFiles(driving, events, stands, tours);
  }

  /** The number of items, some of which may prove to be duplicates. */
  public long size() {
    return driving.size()
        + events.size()
        + 2L * (stands.size() + arrivalsOnly().size())
        + allTours().stream().mapToLong(tour -> tour.made().length).sum();
  }

  /** The time of the last item. */
  public long endMs() {
    LongAccumulator last = new LongAccumulator(Math::max, 0);
    forEach(item -> last.accumulate(item.atMs));
    return last.get();
  }

  /** In order of time. At one instant, announcements come before the driving and the rest after. */
  public void forEach(Consumer<Item> reader) {
    Queue<Item> due = new ArrayDeque<>(others());
    Consumer<Item> inTurn =
        item -> {
          while (!due.isEmpty() && due.element().atMs < item.atMs) {
            reader.accept(due.remove());
          }
          reader.accept(item);
        };
    driving.forEach(
        leg -> {
          long fingerprint =
              Fingerprints.of(
                  leg.vehicle(), leg.edge(), Fingerprints.of(leg.trip(), "", leg.enteredMs()));
          inTurn.accept(new Item(leg.exitedMs(), fingerprint, history -> history.play(leg)));
        },
        fix ->
            inTurn.accept(
                new Item(
                    fix.atMs(),
                    fingerprint(fix.vehicle(), fix.trip(), fix.atMs()),
                    history -> history.play(fix))));
    due.forEach(reader);
  }

  private List<Item> others() {
    List<Item> items = new ArrayList<>();
    for (VehicleEvent each : events) {
      Event event = each.event();
      items.add(
          new Item(
              event.atMs() - (event instanceof Event.Start ? 1 : 0),
              fingerprint(each.vehicle(), each.trip(), each.fingerprint()),
              history -> history.play(each.vehicle(), each.trip(), event, each.kind())));
    }
    for (RecordedStand stand : stands) {
      long arrival = Fingerprints.of(stand.vehicle(), "visit", stand.arrivedMs());
      items.add(new Item(stand.arrivedMs(), arrival, history -> history.visits().begin(stand)));
      items.add(new Item(stand.leftMs(), arrival + 1, history -> history.visits().end(stand)));
    }
    for (RecordedTour tour : arrivalsOnly()) {
      long start = Fingerprints.of(tour.vehicle(), "tour", tour.startMs());
      items.add(new Item(tour.startMs(), start, history -> history.visits().begin(tour)));
      items.add(new Item(tour.endMs(), start + 1, history -> history.visits().end(tour)));
    }
    for (RecordedTour tour : allTours()) {
      int[] rows = tour.made();
      for (int k = 0; k < rows.length; k++) {
        int made = k;
        long atMs = tour.rows().get(rows[k]).atMs();
        long arrival = Fingerprints.of(tour.vehicle(), "arrival " + k, atMs);
        items.add(new Item(atMs, arrival, history -> history.visits().reach(tour, made)));
      }
    }
    Set<Long> seen = new HashSet<>();
    items.removeIf(item -> !seen.add(item.fingerprint));
    items.sort(Comparator.comparingLong(Item::atMs));
    return items;
  }

  /** The tours of all visits files. */
  public List<RecordedTour> allTours() {
    return tours.values().stream().flatMap(List::stream).toList();
  }

  private List<RecordedTour> arrivalsOnly() {
    return allTours().stream().filter(RecordedTour::hasArrivalsOnly).toList();
  }

  private static long fingerprint(String vehicle, String trip, long number) {
    return Fingerprints.of(vehicle, "", Fingerprints.of(trip, "", number));
  }

  /**
   * The driving alone, for those who announce the trips themselves. Each traversal holds the time
   * for which it was paused, and one that ends during a pause is left out.
   */
  public TraversalFile unannounced() {
    Map<List<String>, NavigableMap<Long, Boolean>> pausedFrom = new HashMap<>();
    for (VehicleEvent each : events) {
      if (each.event() instanceof Event.Paused || each.event() instanceof Event.Resumed) {
        pausedFrom
            .computeIfAbsent(List.of(each.vehicle(), each.trip()), unused -> new TreeMap<>())
            .merge(each.event().atMs(), each.event() instanceof Event.Paused, Boolean::logicalAnd);
      } else if (each.event() instanceof Event.Located located) {
        driving.fixes().add(located.fix().withTrip(each.trip()));
      }
    }
    List<Traversal> legs = new ArrayList<>();
    for (Traversal leg : driving.traversals()) {
      NavigableMap<Long, Boolean> marks = pausedFrom.get(List.of(leg.vehicle(), leg.trip()));
      long pausedMs = 0;
      long lastMs = leg.enteredMs();
      boolean paused = false;
      if (marks != null) {
        for (Map.Entry<Long, Boolean> mark :
            marks.subMap(lastMs, true, leg.exitedMs(), true).entrySet()) {
          // A resumption with no pause in this traversal ends one that began before it.
          boolean stood = paused || (!mark.getValue() && lastMs == leg.enteredMs());
          pausedMs += stood ? mark.getKey() - lastMs : 0;
          lastMs = mark.getKey();
          paused = mark.getValue();
        }
      }
      if (!paused || lastMs == leg.exitedMs()) {
        legs.add(pausedMs == 0 ? leg : leg.pausedFor(pausedMs));
      }
    }
    return new TraversalFile(legs, driving.fixes(), driving.reports());
  }
}
