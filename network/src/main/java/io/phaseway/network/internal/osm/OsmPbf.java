package io.phaseway.network.internal.osm;

import com.google.protobuf.ByteString;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.osm.Elements.Member;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/**
 * The PBF form of OpenStreetMap. Field numbers are those of fileformat.proto and osmformat.proto.
 */
final class OsmPbf {
  private static final int MAX_HEADER_BYTES = 64 << 10;
  private static final int MAX_BLOCK_BYTES = 32 << 20;
  private static final Set<String> FEATURES = Set.of("OsmSchema-V0.6", "DenseNodes");
  private static final List<String> MEMBER_TYPES = List.of("node", "way", "relation");

  private final ProtobufMessage block;
  private final Elements into;
  private final List<String> strings;
  private final long nanodegrees;
  private final long latOffset;
  private final long lonOffset;

  private OsmPbf(ProtobufMessage block, Elements into) throws IOException {
    this.block = block;
    this.into = into;
    strings =
        ProtobufMessage.of(block.bytes(1)).all(1).stream()
            .map(text -> text.toStringUtf8().strip())
            .toList();
    nanodegrees = block.number(17, 100);
    latOffset = block.number(19, 0);
    lonOffset = block.number(20, 0);
  }

  static void read(InputStream in, Elements into) throws IOException {
    try {
      for (byte[] size = in.readNBytes(4); size.length > 0; size = in.readNBytes(4)) {
        ProtobufMessage header =
            ProtobufMessage.of(take(in, ByteBuffer.wrap(size).getInt(), MAX_HEADER_BYTES));
        ProtobufMessage content =
            unpack(ProtobufMessage.of(take(in, header.number(3, 0), MAX_BLOCK_BYTES)));
        switch (header.bytes(1).toStringUtf8()) {
          case "OSMHeader" -> checkFeatures(content);
          case "OSMData" -> new OsmPbf(content, into).groups();
          default -> {}
        }
      }
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new IOException("a block of the map is damaged", e);
    }
  }

  private static ByteString take(InputStream in, long count, int most) throws IOException {
    if (count < 0 || count > most) {
      throw new IOException("a block of the map is damaged");
    }
    byte[] bytes = in.readNBytes((int) count);
    if (bytes.length < count) {
      throw new EOFException();
    }
    return ByteString.copyFrom(bytes);
  }

  private static ProtobufMessage unpack(ProtobufMessage blob) throws IOException {
    if (!blob.all(1).isEmpty()) {
      return ProtobufMessage.of(blob.bytes(1));
    }
    if (blob.all(3).isEmpty()) {
      throw new IOException("its blocks are not packed with zlib; rewrite it with 'osmium cat'");
    }
    try (InputStream inflated = new InflaterInputStream(blob.bytes(3).newInput())) {
      ByteString content = take(inflated, blob.number(2, -1), MAX_BLOCK_BYTES);
      if (inflated.read() >= 0) {
        throw new IOException("a block of the map is damaged");
      }
      return ProtobufMessage.of(content);
    }
  }

  private static void checkFeatures(ProtobufMessage header) throws IOException {
    for (ByteString feature : header.all(4)) {
      if (!FEATURES.contains(feature.toStringUtf8())) {
        throw new IOException("it needs the PBF feature " + Limits.quote(feature.toStringUtf8()));
      }
    }
  }

  private void groups() throws IOException {
    for (ByteString bytes : block.all(2)) {
      ProtobufMessage group = ProtobufMessage.of(bytes);
      if (into.wantsNodes()) {
        for (ByteString item : group.all(1)) {
          ProtobufMessage node = ProtobufMessage.of(item);
          node(node.signed(1), node.signed(8), node.signed(9), tags(node));
        }
        denseNodes(ProtobufMessage.of(group.bytes(2)));
      } else {
        for (ByteString item : group.all(3)) {
          ProtobufMessage way = ProtobufMessage.of(item);
          into.way(way.number(1, 0), way.deltas(8), tags(way));
        }
        for (ByteString item : group.all(4)) {
          relation(ProtobufMessage.of(item));
        }
      }
    }
  }

  private void denseNodes(ProtobufMessage dense) throws IOException {
    long[] ids = dense.deltas(1);
    long[] lats = dense.deltas(8);
    long[] lons = dense.deltas(9);
    // Each node's keys and values alternate here, and a 0 ends them.
    long[] pairs = dense.numbers(10);
    int at = 0;
    for (int i = 0; i < ids.length; i++, at++) {
      Map<String, String> tags = new HashMap<>();
      for (; at < pairs.length && pairs[at] != 0; at += 2) {
        tags.put(string(pairs[at]), string(pairs[at + 1]));
      }
      node(ids[i], lats[i], lons[i], tags);
    }
  }

  private void node(long id, long lat, long lon, Map<String, String> tags) {
    into.node(
        id,
        (int) ((latOffset + nanodegrees * lat) / 100),
        (int) ((lonOffset + nanodegrees * lon) / 100),
        tags);
  }

  private void relation(ProtobufMessage relation) throws IOException {
    long[] roles = relation.numbers(8);
    long[] refs = relation.deltas(9);
    long[] types = relation.numbers(10);
    List<Member> members = new ArrayList<>();
    for (int i = 0; i < refs.length; i++) {
      members.add(new Member(MEMBER_TYPES.get((int) types[i]), refs[i], string(roles[i])));
    }
    into.relation(relation.number(1, 0), members, tags(relation));
  }

  private Map<String, String> tags(ProtobufMessage element) throws IOException {
    long[] keys = element.numbers(2);
    long[] values = element.numbers(3);
    Map<String, String> tags = new HashMap<>();
    for (int i = 0; i < keys.length; i++) {
      tags.put(string(keys[i]), string(values[i]));
    }
    return tags;
  }

  private String string(long index) {
    return strings.get((int) index);
  }
}
