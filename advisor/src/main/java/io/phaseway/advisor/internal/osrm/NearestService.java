package io.phaseway.advisor.internal.osrm;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.network.internal.graph.Waypoint;
import java.util.List;

/** The {@code nearest} service: the closest points on different roads. */
final class NearestService {
  private static final int MOST = 100;

  private NearestService() {}

  static ObjectNode answer(OsrmContext context) {
    OsrmRequest request = context.request;
    if (request.coordinates.size() != 1) {
      throw OsrmError.invalidOptions("Only one input coordinate is supported");
    }
    double number = request.positive("number");
    if (number > MOST) {
      throw new OsrmError(
          "TooBig", "Number of results is higher than current maximum (" + MOST + ")");
    }
    Snapping snapping = new Snapping(context);
    request.requireNoOthers();
    ObjectNode answer = OsrmContext.ok();
    List<Waypoint> found =
        snapping.nearest(0, Math.max(1, (int) number)).stream()
            .map(
                near ->
                    new Waypoint(
                        -1,
                        List.of(),
                        new Waypoint.Snap(near.lat(), near.lon(), near.edge(), near.offM())))
            .toList();
    context.putWaypoints(answer, "waypoints", found);
    return answer;
  }
}
