package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.EdgeIds;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;

/**
 * Writes a route from one flat table of quoted ids. A route is most of an advice, and fetching each
 * id from its own place in the heap costs more than all the rest of the record. For writing bytes
 * only.
 */
final class RouteSerializer extends JsonSerializer<EdgeIds> {
  /** Each edge's id in quotes, with a comma after it. */
  private final byte[] table;

  private final int[] starts;

  RouteSerializer(Network network) {
    ByteArrayOutputStream text = new ByteArrayOutputStream();
    starts = new int[network.edgeCount() + 1];
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      text.writeBytes(
          Topologies.utf8(
              "\""
                  + new String(JsonStringEncoder.getInstance().quoteAsString(network.edgeId(edge)))
                  + "\","));
      starts[edge + 1] = text.size();
    }
    table = text.toByteArray();
  }

  @Override
  public void serialize(EdgeIds route, JsonGenerator out, SerializerProvider unused)
      throws IOException {
    int length = 0;
    for (int k = 0; k < route.size(); k++) {
      length += starts[route.edge(k) + 1] - starts[route.edge(k)];
    }
    ByteBuffer ids = ByteBuffer.allocate(length);
    for (int k = 0; k < route.size(); k++) {
      int edge = route.edge(k);
      ids.put(table, starts[edge], starts[edge + 1] - starts[edge]);
    }
    out.writeStartArray();
    out.flush();
    ((OutputStream) out.getOutputTarget()).write(ids.array(), 0, Math.max(0, length - 1));
    out.writeEndArray();
  }
}
