package io.phaseway.network.internal.file;

import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import java.io.IOException;
import java.util.List;

/** The traversals CSV. */
final class TraversalsCsv {
  private static final Column VEHICLE = Column.of("vehicle", "vehicle_id");
  private static final Column TRIP = Column.of("trip", "trip_id");
  private static final Column EDGE = Column.of("edge", "edge_id", "link", "link_id");
  private static final Column ENTERED = Column.of("entered_at", "entered", "entry_time");
  static final Column EXITED = Column.of("exited_at", "exited", "exit_time");
  private static final Column PAUSED = Column.of("paused_s");
  private static final Column FIX_INTERVAL = Column.of("fix_interval_s");
  private static final Column KIND = Column.of("kind", "vehicle_kind");
  static final List<Column> ALL =
      List.of(VEHICLE, TRIP, EDGE, ENTERED, EXITED, PAUSED, FIX_INTERVAL);

  private TraversalsCsv() {}

  static void read(Source source, Recording recording) throws IOException {
    Table table = new Table(source, VEHICLE, TRIP, EDGE, ENTERED, EXITED);
    TimeColumns times = new TimeColumns(source.options(), ENTERED, EXITED);
    times.forEach(table, row -> recording.add(row.line(), traversal(row, times)));
  }

  private static Traversal traversal(Row row, TimeColumns times) {
    String vehicle = row.id(VEHICLE);
    String trip = row.id(TRIP);
    String edge = row.id(EDGE);
    long enteredMs = times.reportMs(row, ENTERED, vehicle);
    long exitedMs = times.endMs(row, EXITED, vehicle, enteredMs);
    long pausedMs = durationMs(row, PAUSED);
    if (pausedMs > Math.max(0, exitedMs - enteredMs)) {
      throw row.bad(PAUSED, "is longer than the traversal");
    }
    return new Traversal(
        vehicle,
        trip,
        edge,
        enteredMs,
        exitedMs,
        pausedMs,
        durationMs(row, FIX_INTERVAL),
        row.lacks(KIND) ? VehicleKind.CAR.name() : row.text(KIND));
  }

  private static long durationMs(Row row, Column column) {
    return row.lacks(column) ? 0 : Math.round(1000 * row.number(column, 0, 1e7, "s"));
  }
}
