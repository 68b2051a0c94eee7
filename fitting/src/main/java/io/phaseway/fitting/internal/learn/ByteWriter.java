package io.phaseway.fitting.internal.learn;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes a stored value: one byte of format version, then big-endian fields. */
public final class ByteWriter {
  private ByteBuffer buffer = ByteBuffer.allocate(256);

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

  /** A length, the number of entries that are not 0, then the index and value of each. */
  public ByteWriter sparse(float[] values) {
    int used = 0;
    for (float value : values) {
      used += value == 0 ? 0 : 1;
    }
    count(values.length).count(used);
    for (int k = 0; k < values.length; k++) {
      if (values[k] != 0) {
        count(k).real(values[k]);
      }
    }
    return this;
  }

  public ByteWriter text(String value) {
    byte[] bytes = value.getBytes(StandardCharsets.UTF_8);
    count(bytes.length).room(bytes.length).put(bytes);
    return this;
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
