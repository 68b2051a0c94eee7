package io.phaseway.advisor.internal.osrm;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.phaseway.advisor.internal.http.QuestionSize;
import io.phaseway.network.internal.graph.Cancellation;
import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.manoeuvre.EdgeCourses;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.plan.TablePlanner;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;

/** The {@code table} service: durations and distances between all sources and destinations. */
final class TableService implements TablePlanner.Cells {
  private static final int MOST_COORDINATES = 4000;
  private static final long MOST_CELLS = 1500 * 1500;

  private final OsrmContext context;
  private final EdgeCourses courses;
  private final int[] sources;
  private final int[] destinations;
  private final List<String> annotations;
  private final double fallbackSpeedMs;
  private final boolean fallbackFromSnapped;
  private final double scale;
  private final Snapping snapping;
  private float[][] durationsS = {};
  private float[][] distancesM = {};

  static QuestionSize size(OsrmRequest request) {
    request.requireCoordinates(1, MOST_COORDINATES);
    long rows = request.indexes("sources").length;
    long columns = request.indexes("destinations").length;
    if (rows * columns > MOST_CELLS || Math.max(rows, columns) > MOST_COORDINATES) {
      throw new OsrmError(
          "TooBig", "Too many table coordinates: the limit is " + MOST_CELLS + " cells");
    }
    return QuestionSize.of(Math.max(rows * columns, request.coordinates.size()), 25, 10_000);
  }

  TableService(OsrmContext context) {
    this.context = context;
    OsrmRequest request = context.request;
    sources = request.indexes("sources");
    destinations = request.indexes("destinations");
    annotations =
        List.of(
            request
                .choice(
                    "annotations", "duration", "distance", "duration,distance", "distance,duration")
                .split(",", -1));
    fallbackSpeedMs = request.positive("fallback_speed");
    fallbackFromSnapped =
        request.choice("fallback_coordinate", "input", "snapped").equals("snapped");
    double factor = request.positive("scale_factor");
    scale = Double.isNaN(factor) ? 1 : factor;
    snapping = new Snapping(context);
    request.requireNoOthers();
    courses = EdgeCourses.of(context.network);
  }

  ObjectNode answer() {
    List<Waypoint> places = snapping.all();
    List<Waypoint> from = Arrays.stream(sources).mapToObj(places::get).toList();
    List<Waypoint> to = Arrays.stream(destinations).mapToObj(places::get).toList();
    durationsS = unknown();
    distancesM = unknown();
    context
        .live
        .planner()
        .table(
            from,
            to,
            (origin, destination) -> context.between(origin, destination, context.departMs),
            context.situation,
            this);
    ObjectNode answer = OsrmContext.ok();
    if (!Double.isNaN(fallbackSpeedMs)) {
      answer.putRawValue("fallback_speed_cells", fallBack(places));
    }
    if (annotations.contains("duration")) {
      answer.putRawValue("durations", matrix(durationsS, scale));
    }
    if (annotations.contains("distance")) {
      answer.putRawValue("distances", matrix(distancesM, 1));
    }
    context.putWaypoints(answer, "sources", from);
    context.putWaypoints(answer, "destinations", to);
    return answer;
  }

  @Override
  public void put(int origin, int destination, RoadPath path, Forecast forecast) {
    Cancellation.check();
    double metres = 0;
    for (int k = 0; k < path.edges().length; k++) {
      metres += path.share(k) * courses.lengthM(path.edges()[k]);
    }
    durationsS[origin][destination] = (float) context.durationS(forecast);
    distancesM[origin][destination] = (float) metres;
  }

  /** Fills the cells that have no way, and lists them. */
  private RawValue fallBack(List<Waypoint> places) {
    StringBuilder cells = new StringBuilder();
    for (int row = 0; row < sources.length; row++) {
      for (int column = 0; column < destinations.length; column++) {
        if (Float.isNaN(durationsS[row][column])) {
          Coordinate from = point(places, sources[row]);
          Coordinate to = point(places, destinations[column]);
          distancesM[row][column] =
              (float) Geometry.lengthM(new double[] {from.x, from.y, to.x, to.y}, true);
          durationsS[row][column] = (float) (distancesM[row][column] / fallbackSpeedMs);
          cells
              .append(cells.isEmpty() ? "[" : ",[")
              .append(row)
              .append(',')
              .append(column)
              .append(']');
        }
      }
    }
    return new RawValue("[" + cells + "]");
  }

  private Coordinate point(List<Waypoint> places, int index) {
    Waypoint.Snap snap = requireNonNull(places.get(index).snap());
    return fallbackFromSnapped
        ? new Coordinate(snap.lon(), snap.lat())
        : context.request.coordinates.get(index);
  }

  private float[][] unknown() {
    float[][] table = new float[sources.length][destinations.length];
    Arrays.stream(table).forEach(row -> Arrays.fill(row, Float.NaN));
    return table;
  }

  /** As text, since a tree of a million numbers would take many times the memory. */
  private static RawValue matrix(float[][] table, double factor) {
    StringBuilder text = new StringBuilder("[");
    for (int row = 0; row < table.length; row++) {
      text.append(row == 0 ? "[" : ",[");
      for (int column = 0; column < table[row].length; column++) {
        text.append(column == 0 ? "" : ",");
        long tenths = Math.round(10 * factor * table[row][column]);
        if (Float.isNaN(table[row][column])) {
          text.append("null");
        } else {
          text.append(tenths / 10).append('.').append(tenths % 10);
        }
      }
      text.append(']');
    }
    return new RawValue(text.append(']').toString());
  }
}
