package io.phaseway.solver.internal.tour;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.IdList;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Places;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.Cells;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import io.phaseway.network.internal.text.Times;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The stops CSV. A row that cannot be used is an error, since a tour without it would be another.
 */
public final class StopsCsv {
  public static final Column STOP = Column.of("stop", "stop_id", "id");
  public static final Column NODE = Column.of("node", "node_id");
  public static final Column LAT = Column.of("lat", "latitude");
  public static final Column LON = Column.of("lon", "lng", "longitude");
  public static final Column EARLIEST = Column.of("earliest");
  private static final Column DEADLINE = Column.of("deadline", "latest");
  public static final Column SERVICE = Column.of("service_s");
  public static final Column SERVICE_SD = Column.of("service_sd_s");
  private static final Column AFTER = Column.of("after");
  private static final Column BREAK = Column.of("break");
  private static final Set<String> YES = Set.of("true", "yes", "1");
  private static final Set<String> NO = Set.of("false", "no", "0");
  public static final Column CUSTOMER = Column.of("customer", "customer_id");

  private final Network network;
  private final Places places;
  private final Times times;

  private StopsCsv(Network network, Places places, ReadOptions options) {
    this.network = network;
    this.places = places;
    times = new Times(options);
  }

  public static List<Stop> read(Path file, ReadOptions options, Network network, Places places) {
    return Source.read(file, options, new StopsCsv(network, places, options)::parse);
  }

  private List<Stop> parse(Source source) throws IOException {
    Table table = new Table(source, STOP);
    if (!table.has(NODE) && !(table.has(LAT) && table.has(LON))) {
      throw table.headerError("the header needs node, or lat and lon");
    }
    List<Row> rows = new ArrayList<>();
    table.forEach(
        row -> {
          rows.add(row);
          Stops.checkCount(rows.size());
        });
    if (!source.report().leftOut().isEmpty()) {
      List<String> notes = source.report().notes();
      throw source.error(notes.get(notes.size() - 1).strip());
    }
    if (rows.isEmpty()) {
      throw source.error("has a header but no stops");
    }
    // A date such as 02/03/2026 can be read once any other has shown the order of day and month.
    rows.forEach(
        row ->
            List.of(EARLIEST, DEADLINE).forEach(column -> times.awaitsDateOrder(row.text(column))));
    Set<String> ids = rows.stream().map(row -> row.text(STOP)).collect(Collectors.toSet());
    return Stops.checked(rows.stream().map(row -> stop(row, ids)).toList());
  }

  private Stop stop(Row row, Set<String> ids) {
    try {
      double serviceS = row.number(SERVICE, 0, Stops.LONGEST_SERVICE_S, "s");
      double serviceSdS = row.number(SERVICE_SD, 0, Stops.LONGEST_SERVICE_S, "s");
      boolean isBreak = isBreak(row);
      return new Stop(
          row.id(STOP),
          isBreak ? Stop.NOWHERE : place(row),
          time(row, EARLIEST, Stop.ANY_TIME),
          time(row, DEADLINE, Stop.NO_DEADLINE),
          Double.isNaN(serviceS) ? 0 : serviceS,
          serviceS == 0 && Double.isNaN(serviceSdS) ? 0 : serviceSdS,
          after(row, ids),
          new StopDetails(
              row.lacks(CUSTOMER) ? "" : row.id(CUSTOMER),
              row.lacks(NODE) ? row.number(LAT, -90, 90, "°") : Double.NaN,
              row.lacks(NODE) ? row.number(LON, -180, 180, "°") : Double.NaN,
              isBreak,
              StopDetails.USUAL_NOTICE_S,
              null));
    } catch (BadItemException e) {
      throw row.text(STOP).isEmpty()
          ? new BadInputException(e.why(), e)
          : Stops.bad(row.text(STOP), e.why());
    } catch (BadInputException e) {
      throw Stops.bad(row.text(STOP), "line " + row.line() + ": " + e.getMessage());
    }
  }

  private static boolean isBreak(Row row) {
    String word = row.lacks(BREAK) ? "no" : row.text(BREAK).toLowerCase(Locale.ROOT);
    boolean isBreak = YES.contains(word);
    if (!isBreak && !NO.contains(word)) {
      throw row.bad(BREAK, "must be true or false");
    }
    if (isBreak && !(row.lacks(NODE) && row.lacks(LAT) && row.lacks(LON))) {
      throw row.bad("a break has no place, since it is taken anywhere");
    }
    return isBreak;
  }

  private Waypoint place(Row row) {
    String node = row.text(NODE);
    if (network.nodeIndex(node) >= 0 || !row.lacks(NODE)) {
      return Waypoint.junction(
          network.requireNode(
              network.nodeIndex(node) < 0 && network.nodeIndex(Cells.unformatted(node)) >= 0
                  ? Cells.unformatted(node)
                  : node));
    }
    double lat = row.number(LAT, -90, 90, "°");
    double lon = row.number(LON, -180, 180, "°");
    if (Double.isNaN(lat + lon)) {
      throw row.bad("needs a node, or lat and lon");
    }
    return places.locate(lat, lon, Double.NaN);
  }

  private long time(Row row, Column column, long none) {
    try {
      return row.lacks(column) ? none : times.epochMs(row.text(column));
    } catch (BadItemException e) {
      throw new BadItemException(row.location(column) + ": " + e.why());
    }
  }

  /** One id as it stands, or else several with commas, semicolons or spaces between them. */
  private static List<String> after(Row row, Set<String> ids) {
    String text = row.text(AFTER);
    if (ids.contains(text) || row.lacks(AFTER)) {
      return ids.contains(text) ? List.of(text) : List.of();
    }
    if (ids.contains(Cells.unformatted(text)) && !text.contains(",")) {
      return List.of(Cells.unformatted(text));
    }
    return IdList.parse(text).stream()
        .flatMap(
            item ->
                ids.contains(item) ? Stream.of(item) : Arrays.stream(item.split("\\s*[;|]\\s*")))
        .flatMap(item -> ids.contains(item) ? Stream.of(item) : Arrays.stream(item.split("\\s+")))
        .toList();
  }
}
