package io.phaseway.network.internal.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Reader;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.StandardCharsets;
import org.jspecify.annotations.Nullable;

/**
 * Decodes line by line: as UTF-8 where that is valid, else in the code page that the user named,
 * else as Windows-1252, with a remark. So a file pasted together from two systems is read too.
 */
final class Utf8OrLegacyReader extends Reader {
  private static final Charset WESTERN = Charset.forName("windows-1252");
  private static final int BLOCK = 1 << 16;

  private final InputStream in;
  private final @Nullable Charset named;
  private final SkippedRows report;
  private final byte[] block = new byte[BLOCK];
  private int held;
  private CharBuffer decoded = CharBuffer.allocate(0);

  Utf8OrLegacyReader(InputStream in, @Nullable Charset named, SkippedRows report) {
    this.in = in;
    this.named = named;
    this.report = report;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    if (!decoded.hasRemaining()) {
      held += in.readNBytes(block, held, BLOCK - held);
      if (held == 0) {
        return -1;
      }
      int end = held < BLOCK ? held : cut();
      try {
        decoded = utf8(0, end);
      } catch (CharacterCodingException mixed) {
        decoded = lineByLine(end);
      }
      held -= end;
      System.arraycopy(block, end, block, 0, held);
    }
    int count = Math.min(length, decoded.remaining());
    decoded.get(into, offset, count);
    return count;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }

  /** Where a full block can end: after a byte that no encoding uses inside a character. */
  private int cut() {
    for (int end = BLOCK; end > 0; end--) {
      if (block[end - 1] >= 0 && block[end - 1] < '0') {
        return end;
      }
    }
    return BLOCK;
  }

  private CharBuffer utf8(int start, int end) throws CharacterCodingException {
    return StandardCharsets.UTF_8.newDecoder().decode(ByteBuffer.wrap(block, start, end - start));
  }

  private CharBuffer lineByLine(int length) {
    StringBuilder text = new StringBuilder(length);
    int start = 0;
    for (int end = 1; end <= length; end++) {
      if (end == length || block[end - 1] == '\n' || block[end - 1] == '\r') {
        text.append(line(start, end));
        start = end;
      }
    }
    return CharBuffer.wrap(text);
  }

  private CharSequence line(int start, int end) {
    try {
      return utf8(start, end);
    } catch (CharacterCodingException legacy) {
      if (named == null) {
        report.remark(
            "text that is not UTF-8 was read as Windows-1252; name any other code page with --encoding");
      }
      return named == null ? western(start, end) : new String(block, start, end - start, named);
    }
  }

  /** Keeps whatever is valid UTF-8: Western letters hardly ever form such a sequence by chance. */
  private CharSequence western(int start, int end) {
    ByteBuffer bytes = ByteBuffer.wrap(block, start, end - start);
    CharBuffer text = CharBuffer.allocate(end - start);
    CharsetDecoder utf8 = StandardCharsets.UTF_8.newDecoder();
    while (utf8.decode(bytes, text, true).isError()) {
      text.put(new String(new byte[] {bytes.get()}, WESTERN));
    }
    return text.flip();
  }
}
