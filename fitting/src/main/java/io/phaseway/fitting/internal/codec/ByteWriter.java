package io.phaseway.fitting.internal.codec;

import io.phaseway.network.internal.graph.Network;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes a stored value: one byte of format version, then big-endian fields. */
public final class ByteWriter {
  private static final VarHandle LONGS =
      MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.BIG_ENDIAN);
  private static final VarHandle INTS =
      MethodHandles.byteArrayViewVarHandle(int[].class, ByteOrder.BIG_ENDIAN);
  private static final int LONGEST_COUNT = 10;

  private byte[] buffer;
  private int size;

  public ByteWriter(int version) {
    this(version, 96);
  }

  /** For a value that is expected to take about so many bytes. */
  public ByteWriter(int version, int capacity) {
    buffer = new byte[capacity];
    buffer[size++] = (byte) version;
  }

  /** A non-negative number, seven bits to a byte, lowest first. */
  public ByteWriter count(long value) {
    room(LONGEST_COUNT);
    long left = value;
    for (; left >= 0x80; left >>>= 7) {
      buffer[size++] = (byte) (left | 0x80);
    }
    buffer[size++] = (byte) left;
    return this;
  }

  public ByteWriter flag(boolean value) {
    return count(value ? 1 : 0);
  }

  public ByteWriter whole(long value) {
    room(Long.BYTES);
    LONGS.set(buffer, size, value);
    size += Long.BYTES;
    return this;
  }

  public ByteWriter exact(double value) {
    return whole(Double.doubleToRawLongBits(value));
  }

  /** A number in single precision. */
  public ByteWriter real(double value) {
    room(Float.BYTES);
    INTS.set(buffer, size, Float.floatToRawIntBits((float) value));
    size += Float.BYTES;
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
    count(bytes.length).room(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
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
    return Arrays.copyOf(buffer, size);
  }

  private void room(int bytes) {
    if (buffer.length - size < bytes) {
      buffer = Arrays.copyOf(buffer, 2 * buffer.length + bytes);
    }
  }
}
