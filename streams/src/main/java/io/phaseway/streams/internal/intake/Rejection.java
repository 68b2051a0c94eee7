package io.phaseway.streams.internal.intake;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** A record that cannot be used. It has no stack trace, as a faulty device may send thousands. */
public final class Rejection extends RuntimeException {
  private static final long serialVersionUID = 1L;

  /** How much of a record's value is quoted. */
  public static final int ORIGINAL_BYTES = 4096;

  private static final int DETAIL_CHARS = 600;

  private final Reason reason;
  private final String detail;

  public Rejection(Reason reason, String detail) {
    super(detail, null, false, false);
    this.reason = reason;
    this.detail =
        detail.length() > DETAIL_CHARS ? detail.substring(0, DETAIL_CHARS) + "..." : detail;
  }

  public Reason reason() {
    return reason;
  }

  public String detail() {
    return detail;
  }

  /** The message for the rejected topic. */
  public byte[] toJson(String topic, int partition, long offset, byte @Nullable [] value) {
    byte[] whole = value == null ? new byte[0] : value;
    boolean truncated = whole.length > ORIGINAL_BYTES;
    byte[] start = Arrays.copyOf(whole, Math.min(whole.length, ORIGINAL_BYTES));
    ObjectNode json =
        JsonNodeFactory.instance
            .objectNode()
            .put("reason", reason.code())
            .put("detail", detail)
            .put("topic", topic)
            .put("partition", partition)
            .put("offset", offset);
    String text = asText(start, truncated);
    if (text == null) {
      json.put("original_base64", Base64.getEncoder().encodeToString(start));
    } else {
      json.put("original", text);
    }
    return json.put("truncated", truncated).toString().getBytes(StandardCharsets.UTF_8);
  }

  /** The bytes as text, less a character that truncation cut in two; null if they are not text. */
  private static @Nullable String asText(byte[] bytes, boolean truncated) {
    CharBuffer chars = CharBuffer.allocate(bytes.length);
    if (StandardCharsets.UTF_8
        .newDecoder()
        .decode(ByteBuffer.wrap(bytes), chars, !truncated)
        .isError()) {
      return null;
    }
    String text = chars.flip().toString();
    return text.chars().anyMatch(c -> c < ' ' && !Character.isWhitespace(c)) ? null : text;
  }
}
