package io.phaseway.solver.internal.policy;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.NewerFormatException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A policy as bytes. Edges go by number to keep it small, so it carries a fingerprint of the
 * network; a policy for another network is dropped and solved again.
 */
final class PolicyCodec {
  private static final int FORMAT = 2;
  private static final LoadingCache<Network, Long> FINGERPRINTS =
      Caffeine.newBuilder().weakKeys().build(PolicyCodec::fingerprint);

  private PolicyCodec() {}

  static byte[] encode(Policy policy, Network network) {
    PolicyTable table = policy.table;
    Curves curves = policy.curves;
    int size = policy.size();
    ByteBuffer out =
        ByteBuffer.allocate(
            128
                + 5 * (table.origins().length + table.next().length)
                + 45 * size
                + 8 * table.weights().length
                + 3 * curves.values().length);
    out.put((byte) FORMAT).putLong(FINGERPRINTS.get(network)).putInt(policy.destination());
    out.putLong(policy.solvedAtMs())
        .putLong(policy.arrivalMs())
        .putLong(policy.version())
        .putDouble(curves.stepS());
    for (int[] column :
        List.of(
            table.origins(),
            table.edges(),
            table.turnStart(),
            table.next(),
            table.penalties(),
            table.regimeStart(),
            curves.lows(),
            curves.strides(),
            curves.counts())) {
      putVarying(out, column.length);
      int previous = 0;
      for (int value : column) {
        putVarying(out, value - previous);
        previous = value;
      }
    }
    for (float[] column :
        List.of(table.meansS(), table.fixedS(), table.weights(), table.expectedS())) {
      for (float value : column) {
        out.putFloat(value);
      }
    }
    // The curves are smooth, so their second differences mostly fit in one byte.
    int previous = 0;
    int slope = 0;
    for (char value : curves.values()) {
      putVarying(out, value - previous - slope);
      slope = Math.max(0, value - previous);
      previous = value;
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  static @Nullable Policy decode(byte[] bytes, Network network) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    int format = NewerFormatException.check("a policy", Byte.toUnsignedInt(in.get()), FORMAT);
    if (format == 0 || in.getLong() != FINGERPRINTS.get(network)) {
      return null;
    }
    int destination = in.getInt();
    long solvedAtMs = in.getLong();
    long arrivalMs = in.getLong();
    long version = in.getLong();
    double stepS = in.getDouble();
    int[] origins = ints(in);
    int[] edges = ints(in);
    int[] turnStart = ints(in);
    int[] next = ints(in);
    int[] penalties = format == 1 ? new int[edges.length] : ints(in);
    int[] regimeStart = ints(in);
    int[] lows = ints(in);
    int[] strides = ints(in);
    int[] counts = ints(in);
    int size = edges.length;
    PolicyTable table =
        new PolicyTable(
            origins,
            edges,
            turnStart,
            next,
            penalties,
            floats(in, size),
            floats(in, size),
            regimeStart,
            floats(in, regimeStart[size]),
            floats(in, regimeStart[size]));
    int[] offsets = new int[counts.length + 1];
    for (int index = 0; index < counts.length; index++) {
      offsets[index + 1] =
          offsets[index] + counts[index] * (regimeStart[index + 1] - regimeStart[index]);
    }
    char[] values = new char[offsets[counts.length]];
    int previous = 0;
    int slope = 0;
    for (int k = 0; k < values.length; k++) {
      values[k] = (char) (previous + slope + getVarying(in));
      slope = Math.max(0, values[k] - previous);
      previous = values[k];
    }
    return new Policy(
        destination,
        solvedAtMs,
        arrivalMs,
        version,
        table,
        new Curves(stepS, lows, strides, counts, offsets, values));
  }

  private static long fingerprint(Network network) {
    long hash = network.turnCount();
    for (int edge = 0; edge < network.edgeCount(); edge++) {
      hash = 1_000_003 * hash + network.edgeId(edge).hashCode();
      hash = 1_000_003 * hash + 31L * network.to(edge) + network.turnEnd(edge);
    }
    return hash;
  }

  private static int[] ints(ByteBuffer in) {
    int[] column = new int[getVarying(in)];
    for (int k = 0; k < column.length; k++) {
      column[k] = (k == 0 ? 0 : column[k - 1]) + getVarying(in);
    }
    return column;
  }

  private static float[] floats(ByteBuffer in, int length) {
    float[] column = new float[length];
    for (int k = 0; k < length; k++) {
      column[k] = in.getFloat();
    }
    return column;
  }

  /** Zig-zag, then seven bits a byte. */
  private static void putVarying(ByteBuffer out, int value) {
    int bits = (value << 1) ^ (value >> 31);
    for (; (bits & ~0x7f) != 0; bits >>>= 7) {
      out.put((byte) (bits | 0x80));
    }
    out.put((byte) bits);
  }

  private static int getVarying(ByteBuffer in) {
    int bits = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = in.get();
      bits |= (part & 0x7f) << shift;
      if (part >= 0) {
        return (bits >>> 1) ^ -(bits & 1);
      }
    }
  }
}
