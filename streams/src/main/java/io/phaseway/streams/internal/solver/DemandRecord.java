package io.phaseway.streams.internal.solver;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.WaypointCodec;
import org.jspecify.annotations.Nullable;

/**
 * A record of the demand topic, whose key is the policy's: a trip's need, or the end of it.
 *
 * @param trip a fingerprint of the vehicle and the trip
 * @param task the partition of the advisor task that asks. Format 1 did not say, and gives -1 until
 *     the task has started and asked again
 * @param atMs the fleet time at which it was sent
 * @param demand null if the trip needs the policy no more
 */
public record DemandRecord(long trip, int task, long atMs, @Nullable Demand demand) {
  private static final int FORMAT = 2;

  public byte[] encode(Network network) {
    ByteWriter out =
        new ByteWriter(FORMAT).whole(trip).count(task).whole(atMs).flag(demand != null);
    if (demand != null) {
      WaypointCodec.write(out, network, demand.destination());
      out.node(network, demand.node());
      out.edge(network, demand.edge())
          .whole(demand.arrivalMs())
          .whole(demand.deadlineMs())
          .text(demand.kind().name());
    }
    return out.toBytes();
  }

  /** A need at a place that this network does not have is read as the end of it. */
  static DemandRecord decode(String key, byte[] value, Network network) {
    ByteReader in = new ByteReader(value, FORMAT, "a demand");
    long trip = in.whole();
    int task = in.version() == 1 ? -1 : in.count();
    long atMs = in.whole();
    if (in.flag()) {
      Waypoint destination = WaypointCodec.read(in, network);
      int node = in.node(network);
      int edge = in.edge(network);
      long arrivalMs = in.whole();
      long deadlineMs = in.whole();
      VehicleKind kind =
          in.version() == 1 ? network.rules().car() : network.rules().find(in.text());
      if (kind != null
          && destination != null
          && node >= 0
          && (edge < 0 || network.to(edge) == node)) {
        return new DemandRecord(
            trip,
            task,
            atMs,
            new Demand(key, kind, destination, node, edge, atMs, arrivalMs, deadlineMs));
      }
    }
    return new DemandRecord(trip, task, atMs, null);
  }
}
