package io.phaseway.streams.internal.solver;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.policy.Demand;
import org.jspecify.annotations.Nullable;

/**
 * A record of the demand topic, whose key is the policy's: a trip's need, or the end of it.
 *
 * @param trip a fingerprint of the vehicle and the trip
 * @param atMs the fleet time at which it was sent
 * @param demand null if the trip needs the policy no more
 */
public record DemandRecord(long trip, long atMs, @Nullable Demand demand) {
  private static final int FORMAT = 1;

  public byte[] encode(Network network) {
    ByteWriter out = new ByteWriter(FORMAT).whole(trip).whole(atMs).flag(demand != null);
    if (demand != null) {
      out.text(network.nodeId(demand.destination())).text(network.nodeId(demand.node()));
      out.edge(network, demand.edge()).whole(demand.arrivalMs()).whole(demand.deadlineMs());
    }
    return out.toBytes();
  }

  /** A need at a place that this network does not have is read as the end of it. */
  static DemandRecord decode(String key, byte[] value, Network network) {
    ByteReader in = new ByteReader(value, FORMAT, "a demand");
    long trip = in.whole();
    long atMs = in.whole();
    if (in.flag()) {
      Demand demand =
          new Demand(
              key, in.node(network), in.node(network), in.edge(network), in.whole(), in.whole());
      if (demand.destination() >= 0
          && demand.node() >= 0
          && (demand.edge() < 0 || network.to(demand.edge()) == demand.node())) {
        return new DemandRecord(trip, atMs, demand);
      }
    }
    return new DemandRecord(trip, atMs, null);
  }
}
