package io.phaseway.fitting.internal.codec;

import io.phaseway.network.internal.graph.Network;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes a stored value: one byte of format version, then big-endian fields. */
public final class ByteWriter {
  private ByteBuffer buffer = ByteBuffer.allocate(512);

  public ByteWriter(int version) {
    buffer.put((byte) version);
  }

  /** A non-negative number, seven bits to a byte, lowest first. */
  public ByteWriter count(long value) {
    long left = value;
    for (; left >= 0x80; left >>>= 7) {
      room(1).put((byte) (left | 0x80));
    }
    room(1).put((byte) left);
    return this;
  }

  public ByteWriter flag(boolean value) {
    return count(value ? 1 : 0);
  }

  public ByteWriter whole(long value) {
    room(Long.BYTES).putLong(value);
    return this;
  }

  public ByteWriter exact(double value) {
    room(Double.BYTES).putDouble(value);
    return this;
  }

  /** A number in single precision. */
  public ByteWriter real(double value) {
    room(Float.BYTES).putFloat((float) value);
    return this;
  }

  /** A number in single precision, in a byte or two if it is a small whole one. */
  public ByteWriter amount(float value) {
    return value >= 0 && value == (int) value ? count((int) value + 1L) : count(0).real(value);
  }

  public ByteWriter text(String value) {
    return bytes(value.getBytes(StandardCharsets.UTF_8));
  }

  public ByteWriter bytes(byte[] bytes) {
    count(bytes.length).room(bytes.length).put(bytes);
    return this;
  }

  /** An edge by its id, which outlasts a change of the network; -1 for none. */
  public ByteWriter edge(Network network, int edge) {
    return text(edge < 0 ? "" : network.edgeId(edge));
  }

  /** A node, likewise. */
  public ByteWriter node(Network network, int node) {
    return text(node < 0 ? "" : network.nodeId(node));
  }

  public byte[] toBytes() {
    return Arrays.copyOf(buffer.array(), buffer.position());
  }

  private ByteBuffer room(int bytes) {
    if (buffer.remaining() < bytes) {
      buffer = ByteBuffer.allocate(2 * buffer.capacity() + bytes).put(buffer.flip());
    }
    return buffer;
  }
}
