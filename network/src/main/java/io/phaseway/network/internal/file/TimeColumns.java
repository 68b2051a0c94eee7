package io.phaseway.network.internal.file;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.RepeatedHour;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.Table;
import io.phaseway.network.internal.text.Times;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** The columns of a table that hold times. */
public final class TimeColumns {
  private final Times times;
  private final RepeatedHour repeated;
  private final List<Column> columns;

  public TimeColumns(ReadOptions options, Column... columns) {
    times = new Times(options);
    repeated = new RepeatedHour(options.zone());
    this.columns = List.of(columns);
  }

  /**
   * Hands over each row. One dated like 02/03/2026 comes last, as a later date may show the order.
   */
  public void forEach(Table table, Consumer<Row> consumer) {
    List<Row> waiting = new ArrayList<>();
    table.forEach(
        row -> {
          if (columns.stream().anyMatch(column -> times.awaitsDateOrder(row.text(column)))) {
            waiting.add(row);
          } else {
            consumer.accept(row);
          }
        });
    waiting.forEach(row -> table.offer(row, consumer));
  }

  /** A time that a vehicle reported. In a repeated hour it is the one nearest to its last. */
  public long reportMs(Row row, Column column, String vehicle) {
    return read(row, column, vehicle, repeated.nearLastReport(vehicle, RepeatedHour.Choice.NONE));
  }

  /** The end of what began at another of the row's times. */
  public long endMs(Row row, Column column, String vehicle, long startMs) {
    return read(row, column, vehicle, RepeatedHour.notBefore(startMs));
  }

  /** A time that lies near another of the row's. */
  public long nearMs(Row row, Column column, String vehicle, long otherMs) {
    return read(row, column, vehicle, RepeatedHour.nearest(otherMs));
  }

  private long read(Row row, Column column, String vehicle, RepeatedHour.Choice choice) {
    try {
      long atMs = times.epochMs(row.text(column), choice);
      repeated.heard(vehicle, atMs);
      return atMs;
    } catch (BadItemException e) {
      throw new BadItemException(row.location(column) + ": " + e.why());
    } catch (BadInputException e) {
      throw new BadInputException(row.location(column) + ": " + e.getMessage(), e);
    }
  }
}
