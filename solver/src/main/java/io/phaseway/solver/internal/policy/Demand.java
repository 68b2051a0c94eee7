package io.phaseway.solver.internal.policy;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.stream.Collectors;

/**
 * One trip's need for a policy. Trips with the same key share one.
 *
 * @param node the junction that the vehicle is at or approaching
 * @param edge the edge that leads it there, or -1 at a standing start
 * @param atMs when the vehicle was there
 * @param arrivalMs when it is expected to arrive, which tells when it will meet each edge
 * @param deadlineMs its deadline, or {@link #NO_DEADLINE}
 */
public record Demand(
    String key,
    VehicleKind kind,
    Waypoint destination,
    int node,
    int edge,
    long atMs,
    long arrivalMs,
    long deadlineMs) {
  public static final long NO_DEADLINE = Long.MAX_VALUE;
  private static final long SLOT_MS = 30 * 60_000;

  /**
   * The key for a trip that starts now. A trip of over half an hour meets other traffic than the
   * short ones do, so it shares a policy only with trips due in the same half hour.
   */
  public static String key(
      Network network, VehicleKind kind, Waypoint destination, long nowMs, long arrivalMs) {
    String slot =
        (kind.isCar() ? "" : URLEncoder.encode(kind.name(), StandardCharsets.UTF_8) + "=")
            + (arrivalMs - nowMs > SLOT_MS ? arrivalMs / SLOT_MS : 0);
    if (destination.isJunction()) {
      return slot + "/" + network.nodeId(destination.node());
    }
    // The @ keeps a point's key apart from that of any junction.
    return destination.places().stream()
        .map(place -> Math.round(1000 * place.fraction()) + "/" + network.edgeId(place.edge()))
        .collect(Collectors.joining("@", slot + "@", ""));
  }

  public boolean hasDeadline() {
    return deadlineMs != NO_DEADLINE;
  }
}
