package io.phaseway.network.internal.file;

import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import java.io.IOException;

/** The positions CSV: one fix to a row. */
final class PositionsCsv {
  private static final Column VEHICLE =
      Column.of(
          "vehicle",
          "vehicle_id",
          "unique_id",
          "device_id",
          "device",
          "imei",
          "taxi_id",
          "unit_id",
          "vehicle_name");
  private static final Column TRIP = Column.of("trip", "trip_id", "track_id");
  private static final Column AT =
      Column.of(
          "at",
          "fix_time",
          "timestamp",
          "date_time",
          "gps_time",
          "recorded_at",
          "time",
          "time_utc",
          "utc");
  private static final Column LAT = Column.of("lat", "latitude");
  private static final Column LON = Column.of("lon", "lng", "long", "longitude");
  private static final Column KMH = Column.of("speed_kmh", "speed_kph");
  private static final Column MPH = Column.of("speed_mph");
  private static final Column SPEED = Column.of("speed");
  private static final Column HEADING = Column.of("heading", "course", "bearing", "heading_deg");
  private static final Column ACCURACY = Column.of("accuracy_m", "accuracy", "horizontal_accuracy");
  private static final double KMH_PER_MPH = 1.609344;

  private PositionsCsv() {}

  /** Whether a table is meant to hold positions: it has latitudes and longitudes, and no exits. */
  static boolean fits(Source source) {
    return (Table.names(source, LAT) || Table.names(source, LON))
        && !Table.names(source, TraversalsCsv.EXITED);
  }

  static void read(Source source, Recording recording) throws IOException {
    Table table = new Table(source, VEHICLE, AT, LAT, LON);
    if (table.has(SPEED) && !table.has(KMH) && !table.has(MPH)) {
      source
          .report()
          .remark("the column speed has no unit and is not used; name it speed_kmh or speed_mph");
    }
    TimeColumns times = new TimeColumns(source.options(), AT);
    times.forEach(
        table,
        row -> {
          double mph = row.number(MPH, -1, 1000, "mph");
          recording.add(
              row.line(),
              new Fix(
                  row.id(VEHICLE),
                  row.lacks(TRIP) ? "" : row.id(TRIP),
                  times.reportMs(row, AT, row.id(VEHICLE)),
                  row.number(LAT, -180, 180, "°"),
                  row.number(LON, -180, 180, "°"),
                  mph >= 0 ? KMH_PER_MPH * mph : row.number(KMH, -1, 1000, "km/h"),
                  row.number(HEADING, -1, 360, "°"),
                  row.number(ACCURACY, -1, 1e7, "m")));
        });
  }
}
