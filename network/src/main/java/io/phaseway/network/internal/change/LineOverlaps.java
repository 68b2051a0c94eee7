package io.phaseway.network.internal.change;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;

/**
 * Matches edges by where they run. Points along each edge vote for the nearest edge of the other
 * network that runs the same way, and two edges overlap as far as each votes for the other. So a
 * service road that was deleted hands nothing to the street beside it.
 */
final class LineOverlaps {
  private static final ChangeTuning TUNING = ChangeTuning.DEFAULT;

  /** Edges this close to being equally near cannot be told apart. */
  private static final double TIE_M = 0.01;

  private final STRtree tree = new STRtree();
  private final Map<Integer, List<LineSegment>> segments = new TreeMap<>();

  private record Part(int edge, LineSegment segment) {}

  private LineOverlaps(Plane plane, BitSet edges) {
    edges.stream()
        .forEach(
            edge -> {
              Coordinate[] line = plane.line(edge);
              for (int k = 1; k < line.length; k++) {
                LineSegment segment = new LineSegment(line[k - 1], line[k]);
                if (segment.getLength() > 0) {
                  segments.computeIfAbsent(edge, unused -> new ArrayList<>()).add(segment);
                  tree.insert(new Envelope(segment.p0, segment.p1), new Part(edge, segment));
                }
              }
            });
  }

  /** The overlaps between these edges of the old network and those of the new. */
  static List<Overlap> find(Plane before, BitSet oldEdges, Plane after, BitSet newEdges) {
    LineOverlaps old = new LineOverlaps(before, oldEdges);
    LineOverlaps fresh = new LineOverlaps(after, newEdges);
    Map<Integer, Map<Integer, Double>> back = new HashMap<>();
    List<Overlap> overlaps = new ArrayList<>();
    old.segments.forEach(
        (oldEdge, line) ->
            fresh
                .votesM(line)
                .forEach(
                    (newEdge, oldM) -> {
                      double newM =
                          back.computeIfAbsent(newEdge, edge -> old.votesM(fresh.line(edge)))
                              .getOrDefault(oldEdge, 0.0);
                      double oldLengthM = lengthM(line);
                      double newLengthM = lengthM(fresh.line(newEdge));
                      if (Math.min(oldM, newM)
                          >= Math.min(
                              TUNING.leastOverlapM(), Math.min(oldLengthM, newLengthM) / 2)) {
                        overlaps.add(
                            new Overlap(
                                oldEdge,
                                newEdge,
                                Math.min(1, oldM / oldLengthM),
                                Math.min(1, newM / newLengthM)));
                      }
                    }));
    return overlaps;
  }

  private List<LineSegment> line(int edge) {
    return segments.getOrDefault(edge, List.of());
  }

  /** By edge, the metres of a line of the other network that it is nearest to. */
  private Map<Integer, Double> votesM(List<LineSegment> line) {
    Map<Integer, Double> votes = new TreeMap<>();
    for (LineSegment segment : line) {
      Envelope around = new Envelope(segment.p0, segment.p1);
      around.expandBy(TUNING.besideM());
      List<Part> aligned = new ArrayList<>();
      tree.query(
          around,
          item -> {
            if (item instanceof Part part
                && Math.cos(part.segment.angle() - segment.angle()) >= TUNING.alignedCosine()) {
              aligned.add(part);
            }
          });
      int steps = (int) Math.max(2, Math.min(10_000, segment.getLength() / TUNING.stepM()));
      for (int k = 0; k < steps && !aligned.isEmpty(); k++) {
        int edge = nearest(aligned, segment.pointAlong((k + 0.5) / steps));
        if (edge >= 0) {
          votes.merge(edge, segment.getLength() / steps, Double::sum);
        }
      }
    }
    return votes;
  }

  /** -1 if none passes near, or two are equally so. */
  private static int nearest(List<Part> parts, Coordinate point) {
    int best = -1;
    double leastM = TUNING.besideM();
    for (Part part : parts) {
      double pastEndM =
          (Math.abs(part.segment.projectionFactor(point) - 0.5) - 0.5) * part.segment.getLength();
      double offM =
          pastEndM > TUNING.stepM() / 2 ? Double.POSITIVE_INFINITY : part.segment.distance(point);
      if (offM < leastM - TIE_M) {
        best = part.edge;
        leastM = offM;
      } else if (offM < leastM + TIE_M && part.edge != best) {
        best = -1;
      }
    }
    return best;
  }

  private static double lengthM(List<LineSegment> line) {
    return line.stream().mapToDouble(LineSegment::getLength).sum();
  }
}
