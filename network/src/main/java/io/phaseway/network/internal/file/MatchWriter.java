package io.phaseway.network.internal.file;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.match.FleetMatcher;
import io.phaseway.network.internal.match.MatchedEdge;
import io.phaseway.network.internal.match.Trace;
import io.phaseway.network.internal.match.TripCutter;
import io.phaseway.network.internal.text.Cells;
import io.phaseway.network.internal.text.Column;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Matches recorded fixes, and writes the edges wholly driven as a traversals file. It can also draw
 * each trip's fixes and its matched path as GeoJSON.
 */
public final class MatchWriter {
  /** A fix with no road this near lies outside the map. */
  private static final double OUTSIDE_M = 500;

  private final Network network;
  private final CsvWriter csv;
  private final @Nullable JsonGenerator geoJson;
  private final Map<String, Long> unmatched = new TreeMap<>();
  private long matched;
  private long trips;
  private long traversals;
  private long gaps;
  private double metres;

  /**
   * How a match went.
   *
   * @param unmatched the other fixes, by the reason
   * @param trips those with at least one traversal
   * @param gaps how often a trip's match broke off and went on elsewhere
   */
  public record Summary(
      long fixes,
      long matched,
      Map<String, Long> unmatched,
      long trips,
      long traversals,
      long gaps,
      double matchedKm) {}

  private MatchWriter(Network network, OutputStream out, @Nullable OutputStream drawing)
      throws IOException {
    this.network = network;
    csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(out);
    geoJson = drawing == null ? null : new ObjectMapper().createGenerator(drawing);
  }

  /** Leaves the streams open, and calls {@code step} after each fix. */
  public static Summary write(
      Network network,
      SortedFixes fixes,
      OutputStream out,
      @Nullable OutputStream drawing,
      Runnable step)
      throws IOException {
    try {
      return new MatchWriter(network, out, drawing).write(fixes, step);
    } catch (UncheckedIOException e) {
      throw requireNonNull(e.getCause());
    }
  }

  private Summary write(SortedFixes fixes, Runnable step) throws IOException {
    csv.writeRecord(TraversalsCsv.ALL.stream().map(Column::name).toList());
    if (geoJson != null) {
      geoJson.writeStartObject();
      geoJson.writeStringField("type", "FeatureCollection");
      geoJson.writeArrayFieldStart("features");
    }
    FleetMatcher matcher = new FleetMatcher(network, TripWriter::new);
    for (Fix fix : fixes) {
      matcher.add(fix);
      step.run();
    }
    matcher.endSilentAt(Long.MAX_VALUE);
    csv.flush();
    if (geoJson != null) {
      geoJson.writeEndArray();
      geoJson.writeEndObject();
      geoJson.flush();
    }
    return new Summary(
        fixes.size(), matched, unmatched, trips, traversals, gaps, Math.round(metres / 100) / 10.0);
  }

  private final class TripWriter implements FleetMatcher.Listener {
    private final Fix first;
    private final ArrayNode points = JsonNodeFactory.instance.arrayNode();
    private final ArrayNode lines = JsonNodeFactory.instance.arrayNode();
    private long exitedMs = Long.MIN_VALUE;
    private boolean counted;

    TripWriter(Fix first) {
      this.first = first;
    }

    @Override
    public void fix(TripCutter.TripFix named, Trace.Use use, Trace trace) {
      Fix fix = named.fix();
      boolean offRoad = trace.position(edge -> false).offRoad();
      if (use != Trace.Use.NEWEST) {
        unmatched.merge("repeated", 1L, Long::sum);
      } else if (offRoad) {
        boolean outside = network.spatialIndex().near(fix.lat(), fix.lon(), OUTSIDE_M).isEmpty();
        unmatched.merge(outside ? "outside_the_map" : "off_road", 1L, Long::sum);
      } else if (trace.doubtsNewest()) {
        unmatched.merge("wild", 1L, Long::sum);
      } else {
        matched++;
      }
      if (geoJson != null) {
        points.addArray().add(fix.lon()).add(fix.lat());
      }
    }

    @Override
    public void edge(MatchedEdge driven) {
      boolean joined = driven.enteredMs() == exitedMs;
      gaps += joined || exitedMs == Long.MIN_VALUE ? 0 : 1;
      exitedMs = driven.exitedMs();
      SpatialIndex index = network.spatialIndex();
      metres += (driven.to() - driven.from()) * index.lengthM(driven.edge());
      if (geoJson != null) {
        ArrayNode line = joined ? (ArrayNode) lines.get(lines.size() - 1) : lines.addArray();
        double[] shape = index.part(driven.edge(), driven.from(), driven.to());
        for (int i = 0; i < shape.length; i += 2) {
          line.addArray()
              .add(Math.rint(1e7 * shape[i]) / 1e7)
              .add(Math.rint(1e7 * shape[i + 1]) / 1e7);
        }
      }
      if (driven.whole()) {
        trips += counted ? 0 : 1;
        counted = true;
        traversals++;
        csv.writeRecord(
            Cells.guard(first.vehicle()),
            Cells.guard(first.trip()),
            Cells.guard(network.edgeId(driven.edge())),
            Instant.ofEpochMilli(driven.enteredMs()).toString(),
            Instant.ofEpochMilli(driven.exitedMs()).toString(),
            Wkt.number(driven.pausedMs() / 1000.0),
            Wkt.number(driven.fixIntervalMs() / 1000.0));
      }
    }

    @Override
    public void end() {
      draw("fixes", "MultiPoint", points);
      draw("path", "MultiLineString", lines);
    }

    private void draw(String kind, String type, ArrayNode coordinates) {
      if (geoJson == null || coordinates.isEmpty()) {
        return;
      }
      ObjectNode feature = JsonNodeFactory.instance.objectNode().put("type", "Feature");
      feature
          .putObject("properties")
          .put("vehicle", first.vehicle())
          .put("trip", first.trip())
          .put("kind", kind);
      feature.putObject("geometry").put("type", type).set("coordinates", coordinates);
      try {
        geoJson.writeTree(feature);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
