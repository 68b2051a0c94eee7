package io.phaseway.network.internal.file;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import io.phaseway.network.internal.text.Times;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The traversals CSV. */
final class TraversalsCsv {
  private static final Column VEHICLE = Column.of("vehicle", "vehicle_id");
  private static final Column TRIP = Column.of("trip", "trip_id");
  private static final Column EDGE = Column.of("edge", "edge_id", "link", "link_id");
  private static final Column ENTERED = Column.of("entered_at", "entered", "entry_time");
  private static final Column EXITED = Column.of("exited_at", "exited", "exit_time");

  private TraversalsCsv() {}

  static void read(Source source, Recording recording) throws IOException {
    Table table = new Table(source, VEHICLE, TRIP, EDGE, ENTERED, EXITED);
    Times times = new Times(source.options());
    RepeatedHour repeated = new RepeatedHour(source.options().zone());
    Consumer<Row> add =
        row -> {
          String vehicle = row.id(VEHICLE);
          long enteredMs =
              time(row, ENTERED, times, repeated.nearLastReport(vehicle, RepeatedHour.Choice.NONE));
          long exitedMs = time(row, EXITED, times, RepeatedHour.notBefore(enteredMs));
          repeated.heard(vehicle, exitedMs);
          recording.add(
              row.line(),
              new Traversal(vehicle, row.id(TRIP), row.id(EDGE), enteredMs, exitedMs, 0));
        };
    // A date such as 02/03/2026 waits for the end of the file, in case a later one shows the order.
    List<Row> waiting = new ArrayList<>();
    table.forEach(
        row -> {
          if (times.awaitsDateOrder(row.text(ENTERED)) || times.awaitsDateOrder(row.text(EXITED))) {
            waiting.add(row);
          } else {
            add.accept(row);
          }
        });
    waiting.forEach(row -> table.offer(row, add));
  }

  private static long time(Row row, Column column, Times times, RepeatedHour.Choice choice) {
    try {
      return times.epochMs(row.text(column), choice);
    } catch (BadItemException e) {
      throw new BadItemException(row.place(column) + ": " + e.why());
    } catch (BadInputException e) {
      throw new BadInputException(row.place(column) + ": " + e.getMessage(), e);
    }
  }
}
