package io.phaseway.streams.internal.migration;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.hierarchy.Contraction;
import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.IntStream;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * The network topic: the roads that the ids in every other topic and store stand for. A header in
 * JSON, the roads gzipped in chunks and, for a large network, the order of its contraction.
 */
final class StoredNetwork {
  private static final int FORMAT = 1;
  private static final String HEADER = "header";
  private static final String ROADS = "chunk/";
  private static final String ORDER = "order/";
  private static final int CHUNK_BYTES = 200_000;
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private final String topic;
  private final Map<String, byte[]> records;

  /** The fingerprint is of the network in use, without the roads that have vanished. */
  record Header(int format, String fingerprint, int chunks, @Nullable MapReport change) {}

  StoredNetwork(TopicEdits edits) {
    topic = edits.cluster().name(Topic.NETWORK);
    records = edits.table(topic);
  }

  /** Equal for networks whose ids stand for the same roads. */
  static String fingerprint(Network network) {
    byte[] roads = encode(network, network, List.of());
    return UUID.nameUUIDFromBytes(roads).toString();
  }

  /** Empty if no network is stored, as release 0.1.0 left it. */
  Optional<Header> header() {
    try {
      byte[] header = records.get(HEADER);
      if (header == null) {
        return Optional.empty();
      }
      JsonNode json = JSON.readTree(header);
      NewerFormatException.check("the stored network", json.path("format").asInt(), FORMAT);
      return Optional.of(JSON.treeToValue(json, Header.class));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  Network network() {
    try (InputStream in = new GZIPInputStream(new ByteArrayInputStream(joined(ROADS)))) {
      return decode(new ByteReader(in.readAllBytes(), FORMAT, "the stored network"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Stores the new network, with those vanished edges of the old one whose state is kept. */
  void replace(
      MapChange change, List<Integer> vanished, @Nullable MapReport report, TopicEdits edits) {
    ByteArrayOutputStream zipped = new ByteArrayOutputStream();
    Map<String, byte[]> fresh = new HashMap<>();
    try {
      try (OutputStream out = new GZIPOutputStream(zipped)) {
        out.write(encode(change.after(), change.before(), vanished));
      }
      fresh.putAll(chunks(ROADS, zipped.toByteArray()));
      fresh.put(
          HEADER,
          JSON.writeValueAsBytes(
              new Header(FORMAT, fingerprint(change.after()), fresh.size(), report)));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    edits.replace(topic, null, records, fresh);
  }

  /** Gives the stored network's contraction its order; false if none is stored. */
  boolean restoreOrder(Contraction contraction) {
    if (records.containsKey(ORDER + 0)) {
      contraction.restore(joined(ORDER));
    }
    return records.containsKey(ORDER + 0);
  }

  /** The next {@link #replace} deletes it. */
  void storeOrder(Contraction contraction, TopicEdits edits) {
    edits.replace(topic, null, Map.of(), chunks(ORDER, contraction.order()));
  }

  private static Map<String, byte[]> chunks(String prefix, byte[] bytes) {
    Map<String, byte[]> chunks = new HashMap<>();
    for (int from = 0; from == 0 || from < bytes.length; from += CHUNK_BYTES) {
      chunks.put(
          prefix + chunks.size(),
          Arrays.copyOfRange(bytes, from, Math.min(bytes.length, from + CHUNK_BYTES)));
    }
    return chunks;
  }

  private byte[] joined(String prefix) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    for (int k = 0; records.containsKey(prefix + k); k++) {
      bytes.writeBytes(records.get(prefix + k));
    }
    return bytes.toByteArray();
  }

  private static byte[] encode(Network network, Network before, List<Integer> vanished) {
    ByteWriter out =
        new ByteWriter(FORMAT)
            .flag(network.geographic())
            .count((long) network.edgeCount() + vanished.size());
    // Of two positions for one junction, the later stands.
    vanished.forEach(
        edge -> write(out, before, edge, before.geographic() == network.geographic(), true));
    IntStream.range(0, network.edgeCount())
        .forEach(edge -> write(out, network, edge, true, network.hasOwnShape(edge)));
    return out.toBytes();
  }

  private static void write(
      ByteWriter out, Network network, int edge, boolean placed, boolean drawn) {
    Road road = network.road(edge);
    out.text(road.id())
        .text(road.from())
        .text(road.to())
        .real(road.lengthM())
        .real(network.typicalS(edge));
    for (int node : new int[] {network.from(edge), network.to(edge)}) {
      out.exact(placed ? network.x(node) : Double.NaN).exact(placed ? network.y(node) : Double.NaN);
    }
    double[] shape = placed && drawn ? network.shape(edge) : new double[0];
    out.count(shape.length);
    Arrays.stream(shape).forEach(out::exact);
  }

  private static Network decode(ByteReader in) {
    NetworkBuilder builder = new NetworkBuilder();
    boolean geographic = in.flag();
    for (int left = in.count(); left > 0; left--) {
      Road road =
          new Road(in.text(), in.text(), in.text(), in.realOrNaN(), Double.NaN, in.realOrNaN(), "");
      builder.position(road.from(), in.exact(), in.exact(), geographic);
      builder.position(road.to(), in.exact(), in.exact(), geographic);
      double[] shape = new double[in.count()];
      Arrays.setAll(shape, unused -> in.exact());
      builder.edge(road, "", shape);
    }
    return builder.build();
  }
}
