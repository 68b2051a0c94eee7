package io.phaseway.fitting.internal.codec;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.NewerFormatException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;

/**
 * Reads what {@link ByteWriter} wrote, in any format version up to the newest that the caller
 * knows. A value that is cut short is bad input.
 */
public final class ByteReader {
  private final ByteBuffer buffer;
  private final String what;

  private final int version;
  private boolean compact;
  private long baseMs;
  private int lastEdge = -1;

  /** A version past {@code newest} is a {@link NewerFormatException}. */
  public ByteReader(byte[] bytes, int newest, String what) {
    buffer = ByteBuffer.wrap(bytes);
    this.what = what;
    version = NewerFormatException.check(what, Byte.toUnsignedInt(next(1).get()), newest);
    if (version == 0) {
      throw damaged();
    }
  }

  /** The format version of this value, from 1 to the newest. */
  public int version() {
    return version;
  }

  /** Goes with {@link ByteWriter#compact}. */
  public ByteReader compact() {
    baseMs = whole();
    compact = true;
    return this;
  }

  public int count() {
    return (int) longCount();
  }

  public long longCount() {
    long value = 0;
    for (int shift = 0; ; shift += 7) {
      byte part = next(1).get();
      value |= (part & 0x7fL) << shift;
      if (part >= 0) {
        return value;
      }
    }
  }

  /** A count that must be below a limit. */
  public int below(int limit) {
    long value = longCount();
    if (value < 0 || value >= limit) {
      throw damaged();
    }
    return (int) value;
  }

  public boolean flag() {
    return count() != 0;
  }

  public long whole() {
    long code = compact ? longCount() - 1 : -1;
    if (code < ByteWriter.COMMON.length) {
      return code < 0 ? next(Long.BYTES).getLong() : ByteWriter.COMMON[(int) code];
    }
    long zigzag = code - ByteWriter.COMMON.length;
    return baseMs + ((zigzag >>> 1) ^ -(zigzag & 1));
  }

  public double exact() {
    return next(Double.BYTES).getDouble();
  }

  /** A value for which NaN stands for none. */
  public float realOrNaN() {
    return next(Float.BYTES).getFloat();
  }

  public float real() {
    float value = realOrNaN();
    if (!Float.isFinite(value)) {
      throw damaged();
    }
    return value;
  }

  public float amount() {
    long whole = longCount();
    return whole == 0 ? real() : (float) (whole - 1);
  }

  public String text() {
    return new String(bytes(), StandardCharsets.UTF_8);
  }

  public byte[] bytes() {
    byte[] bytes = new byte[below(buffer.remaining())];
    next(bytes.length).get(bytes);
    return bytes;
  }

  /** -1 for none, and for an edge that this network does not have. */
  public int edge(Network network) {
    lastEdge = compact && flag() ? lastEdge : network.edgeIndex(text());
    return lastEdge;
  }

  /** A node, likewise. */
  public int node(Network network) {
    return network.nodeIndex(text());
  }

  public BadInputException damaged() {
    return new BadInputException(what + " is damaged at byte " + buffer.position());
  }

  private ByteBuffer next(int bytes) {
    if (buffer.remaining() < bytes) {
      throw damaged();
    }
    return buffer;
  }
}
