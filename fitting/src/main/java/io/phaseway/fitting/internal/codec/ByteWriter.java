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
  private static final int NEAR_BITS = 48;

  /** The whole numbers that stand for "none" or "never", and take one byte in a compact value. */
  static final long[] COMMON = {0, Long.MIN_VALUE, Long.MAX_VALUE};

  private byte[] buffer;
  private int size;
  private boolean compact;
  private long baseMs;
  private int lastEdge = -1;

  public ByteWriter(int version) {
    this(version, 96);
  }

  /** For a value that is expected to take about so many bytes. */
  public ByteWriter(int version, int capacity) {
    buffer = new byte[capacity];
    buffer[size++] = (byte) version;
  }

  /**
   * Makes the rest of the value shorter: a whole number near this instant takes a few bytes, and an
   * edge that comes twice in a row is named once.
   */
  public ByteWriter compact(long aroundMs) {
    fixed(aroundMs);
    compact = true;
    baseMs = aroundMs;
    return this;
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
    if (!compact) {
      return fixed(value);
    }
    for (int code = 0; code < COMMON.length; code++) {
      if (value == COMMON[code]) {
        return count(1L + code);
      }
    }
    long offset = value - baseMs;
    long zigzag = (offset << 1) ^ (offset >> 63);
    return zigzag >>> NEAR_BITS == 0 ? count(1 + COMMON.length + zigzag) : count(0).fixed(value);
  }

  private ByteWriter fixed(long value) {
    room(Long.BYTES);
    LONGS.set(buffer, size, value);
    size += Long.BYTES;
    return this;
  }

  public ByteWriter exact(double value) {
    return fixed(Double.doubleToRawLongBits(value));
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
    if (compact) {
      boolean again = edge == lastEdge;
      lastEdge = edge;
      flag(again);
      if (again) {
        return this;
      }
    }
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
