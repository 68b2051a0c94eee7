package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.osm.Extract.Way;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Xml;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;

/**
 * Turns a map's roads into edges. A way is split at every node that roads share, and an edge is
 * named {@code WAY:FROM_NODE:TO_NODE}; repeats get {@code :2}, {@code :3}, forward edges first.
 */
public final class OsmNetwork {
  private final Extract extract;
  private final SkippedRows report;
  private final NetworkBuilder builder;
  private final LongStream.Builder wayOfEdge = LongStream.builder();

  private OsmNetwork(Extract extract, SkippedRows report, NetworkBuilder builder) {
    this.extract = extract;
    this.report = report;
    this.builder = builder;
  }

  public static void fromPbf(Source source, NetworkBuilder builder) throws IOException {
    Extract extract = new Extract(source.report());
    OsmPbf.read(source.bytes(), extract);
    finish(source, extract, builder);
  }

  public static void fromXml(Source source, Xml xml, NetworkBuilder builder) {
    Extract extract = new Extract(source.report());
    OsmXml.read(xml, source.report(), extract);
    finish(source, extract, builder);
  }

  private static void finish(Source source, Extract extract, NetworkBuilder builder) {
    extract.awaitNodes();
    source.readAgain(
        again -> {
          if (again.kind() == Source.Kind.PBF) {
            OsmPbf.read(again.bytes(), extract);
          } else {
            OsmXml.read(new Xml(again), source.report(), extract);
          }
          return extract;
        });
    OsmNetwork reader = new OsmNetwork(extract, source.report(), builder);
    extract.ways.values().forEach(reader::add);
    new TurnBans(builder, reader.wayOfEdge.build().toArray(), source.report()).apply(extract);
  }

  private void add(Way way) {
    List<int[]> pieces = pieces(way);
    Map<String, Integer> repeats = new HashMap<>();
    for (boolean forward : new boolean[] {true, false}) {
      double speedKmh = forward ? way.forwardKmh() : way.backwardKmh();
      for (int[] piece : Double.isNaN(speedKmh) ? List.<int[]>of() : pieces) {
        String from = Long.toString(extract.id(piece[forward ? 0 : piece.length - 1]));
        String to = Long.toString(extract.id(piece[forward ? piece.length - 1 : 0]));
        String id = way.id() + ":" + from + ":" + to;
        int repeat = repeats.merge(id, 1, Integer::sum);
        if (Arrays.stream(piece, 1, piece.length - 1).anyMatch(extract::isBarrier)) {
          report.leaveOut("edges blocked by a barrier");
          continue;
        }
        double[] shape = new double[2 * piece.length];
        Arrays.setAll(
            shape, i -> i % 2 == 0 ? extract.lon(piece[i / 2]) : extract.lat(piece[i / 2]));
        double lengthM = Math.round(100 * Geometry.lengthM(shape, true)) / 100.0;
        add(
            new Road(
                repeat == 1 ? id : id + ":" + repeat,
                from,
                to,
                lengthM,
                speedKmh,
                Double.NaN,
                way.roadClass()),
            way,
            forward ? shape : Geometry.reversed(shape));
      }
    }
  }

  private void add(Road road, Way way, double[] shape) {
    builder.edge(road, way.name(), shape);
    builder.structure(road.id(), way.structure());
    builder.position(road.from(), shape[0], shape[1], true);
    builder.position(road.to(), shape[shape.length - 2], shape[shape.length - 1], true);
    wayOfEdge.add(way.id());
  }

  /** The way's points from junction to junction. Where nodes are missing there is a gap. */
  private List<int[]> pieces(Way way) {
    int[] points = Arrays.stream(way.nodes()).mapToInt(extract::point).toArray();
    if (Arrays.stream(points).anyMatch(extract::isMissing)) {
      report.leaveOut("parts of roads whose nodes the file lacks");
    }
    List<int[]> pieces = new ArrayList<>();
    int start = 0;
    for (int i = 0; i < points.length; i++) {
      if (extract.isMissing(points[i])) {
        start = i + 1;
      } else if (i > start
          && (i + 1 == points.length
              || extract.isShared(points[i])
              || extract.isMissing(points[i + 1]))) {
        pieces.add(Arrays.copyOfRange(points, start, i + 1));
        start = i;
      }
    }
    return pieces;
  }
}
