package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.match.Hypothesis.Visit;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A beam as bytes. A hypothesis stores only the edges that no earlier one has behind it too. */
final class BeamCodec {
  /** The state names an edge that the network no longer has, or that has become shorter. */
  static final class EdgeGoneException extends IOException {
    private static final long serialVersionUID = 1L;
  }

  private BeamCodec() {}

  static void write(@Nullable Beam beam, Network network, DataOutput out) throws IOException {
    out.writeByte(beam == null ? 0 : beam.hypotheses().size());
    if (beam == null) {
      return;
    }
    for (int k = 0; k < beam.hypotheses().size(); k++) {
      write(beam.hypotheses().get(k), beam.hypotheses().subList(0, k), network, out);
    }
    beam.matched().write(out);
    beam.stand().write(out);
    out.writeLong(beam.restMs());
    out.writeLong(beam.lastMs());
    out.writeDouble(beam.speedKmh());
    beam.finder().write(out);
  }

  static @Nullable Beam read(Network network, DataInput in, int version) throws IOException {
    List<Hypothesis> all = new ArrayList<>();
    for (int left = in.readByte(); left > 0; left--) {
      all.add(read(all, network, in));
    }
    if (all.isEmpty()) {
      return null;
    }
    Fix matched = Fix.read("", "", in);
    Stand stand = Stand.read(in);
    return new Beam(
        all,
        matched,
        stand,
        in.readLong(),
        in.readLong(),
        in.readDouble(),
        version == 1 ? HaltFinder.at(stand) : HaltFinder.read(in));
  }

  private static void write(
      Hypothesis each, List<Hypothesis> earlier, Network network, DataOutput out)
      throws IOException {
    int like = 0;
    int shared = 0;
    for (int k = 0; k < earlier.size() && shared < each.behind().size(); k++) {
      int count = Beam.shared(earlier.get(k).behind(), each.behind());
      like = count > shared ? k : like;
      shared = Math.max(shared, count);
    }
    out.writeByte(like);
    out.writeShort(shared);
    out.writeShort(each.behind().size());
    for (MatchedEdge driven : each.behind().subList(shared, each.behind().size())) {
      write(driven, network, out);
    }
    out.writeUTF(each.onRoad() ? network.edgeId(each.edge()) : "");
    out.writeDouble(each.alongM());
    out.writeDouble(each.lat());
    out.writeDouble(each.lon());
    out.writeLong(each.atMs());
    out.writeDouble(each.cost());
    out.writeByte(each.skipped());
    out.writeDouble(each.visit().fromM());
    out.writeBoolean(each.visit().byJunction());
    out.writeLong(each.visit().enteredMs());
    out.writeLong(each.visit().pausedMs());
    out.writeInt((int) each.visit().fixIntervalMs());
  }

  private static Hypothesis read(List<Hypothesis> earlier, Network network, DataInput in)
      throws IOException {
    int like = in.readByte();
    int shared = in.readShort();
    List<MatchedEdge> behind =
        new ArrayList<>(shared == 0 ? List.of() : earlier.get(like).behind().subList(0, shared));
    for (int count = in.readShort(); behind.size() < count; ) {
      behind.add(readEdge(network, in));
    }
    int edge = edge(network, in);
    double alongM = in.readDouble();
    if (edge >= 0 && alongM > network.spatialIndex().lengthM(edge)) {
      throw new EdgeGoneException();
    }
    return new Hypothesis(
        edge,
        alongM,
        in.readDouble(),
        in.readDouble(),
        in.readLong(),
        in.readDouble(),
        in.readByte(),
        new Visit(in.readDouble(), in.readBoolean(), in.readLong(), in.readLong(), in.readInt()),
        behind);
  }

  static void write(MatchedEdge driven, Network network, DataOutput out) throws IOException {
    out.writeUTF(network.edgeId(driven.edge()));
    out.writeBoolean(driven.whole());
    if (!driven.whole()) {
      out.writeDouble(driven.from());
      out.writeDouble(driven.to());
    }
    out.writeLong(driven.enteredMs());
    out.writeLong(driven.exitedMs());
    out.writeLong(driven.pausedMs());
    out.writeInt((int) driven.fixIntervalMs());
  }

  static MatchedEdge readEdge(Network network, DataInput in) throws IOException {
    int edge = edge(network, in);
    boolean whole = in.readBoolean();
    return new MatchedEdge(
        edge,
        whole ? 0 : in.readDouble(),
        whole ? 1 : in.readDouble(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readInt(),
        whole);
  }

  private static int edge(Network network, DataInput in) throws IOException {
    String id = in.readUTF();
    int edge = network.edgeIndex(id);
    if (!id.isEmpty()
        && (edge < 0 || !network.geographic() || !network.spatialIndex().covers(edge))) {
      throw new EdgeGoneException();
    }
    return edge;
  }
}
