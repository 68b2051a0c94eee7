package io.phaseway.network.internal.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import java.io.BufferedInputStream;
import java.io.BufferedReader;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;

/**
 * An open file, unpacked and decoded. Its kind is told from its content, not its name, and it is
 * read once from start to end, so a pipe serves as well.
 */
public final class Source {
  /** How much of a file is looked at to tell its form. */
  private static final int HEAD = 1 << 16;

  private static final Pattern DECLARED =
      Pattern.compile("<\\?xml[^>]{0,40}encoding=[\"'](\\w[\\w.-]*)");
  private static final Pattern FENCE = Pattern.compile("\\s*```\\w*");

  /** The forms that a file can have. */
  public enum Kind {
    PBF,
    XML,
    JSON,
    TABLE
  }

  /** Reads one source to a result. */
  public interface Parser<T> {
    T parse(Source source) throws IOException;
  }

  private final Path file;
  private final ReadOptions options;
  private final SkippedRows report;
  private final InputStream bytes;
  private final BufferedReader text;
  private final String head;
  private final Kind kind;

  private Source(Path file, ReadOptions options, InputStream bytes) throws IOException {
    this.file = file;
    this.options = options;
    this.bytes = bytes;
    report = new SkippedRows(file);
    String start = peek(bytes, 200);
    text = new BufferedReader(decode(start), HEAD);
    if (start.startsWith("OSMHeader", 6)) {
      head = "";
      kind = Kind.PBF;
      return;
    }
    if (start.startsWith("PK\3\4") || start.startsWith("\320\317\021\340")) {
      throw error("is a workbook or a zip archive; save the sheet as CSV, or unpack the archive");
    }

    head = readHead();
    if (head.isBlank() && head.length() < HEAD / 2) {
      throw error("is empty");
    }
    if (head.chars().filter(c -> c > 0 && c < '\t').count() * 100 > head.length()) {
      throw error("is not a text file");
    }
    String content = head.stripLeading();
    if (content.startsWith("<")) {
      kind = Kind.XML;
    } else {
      kind =
          Pattern.compile("(?m)^\\s{0,99}\\[?\\s{0,99}\\{\\s{0,99}\"").matcher(content).find()
              ? Kind.JSON
              : Kind.TABLE;
    }
  }

  /** Opens a file for a parser. Whatever goes wrong in reading is bad input that names the file. */
  public static <T> T read(Path file, ReadOptions options, Parser<T> parser) {
    if (!Files.exists(file)) {
      throw new BadInputException(file + ": no such file");
    }
    if (Files.isDirectory(file)) {
      throw new BadInputException(file + ": is a folder, not a file");
    }
    try (InputStream raw = new BufferedInputStream(new FileInputStream(file.toFile()), HEAD);
        InputStream unpacked = unpack(raw)) {
      return parser.parse(new Source(file, options, unpacked));
    } catch (IOException e) {
      throw unreadable(file, e);
    } catch (UncheckedIOException e) {
      throw unreadable(file, requireNonNull(e.getCause()));
    } catch (BadInputException e) {
      String message = String.valueOf(e.getMessage());
      throw message.startsWith(file + ": ") ? e : new BadInputException(file + ": " + message, e);
    }
  }

  private static InputStream unpack(InputStream raw) throws IOException {
    String start = peek(raw, 10);
    if (start.matches("(?s)BZh\\d1AY&SY")) {
      return new BufferedInputStream(new BZip2CompressorInputStream(raw, true), HEAD);
    }
    return start.startsWith("\037\213")
        ? new BufferedInputStream(new GZIPInputStream(raw, HEAD), HEAD)
        : raw;
  }

  /** Reads the file once more from its start, which a pipe does not allow. */
  public <T> T readAgain(Parser<T> parser) {
    if (!Files.isRegularFile(file)) {
      throw error("is read twice, so it must be a file and not a pipe");
    }
    return read(file, options, parser);
  }

  /** 0 for a pipe. */
  public long sizeOnDisk() throws IOException {
    return Files.isRegularFile(file) ? Files.size(file) : 0;
  }

  /** The file's name, without its folder. */
  public String name() {
    return String.valueOf(file.getFileName());
  }

  public Kind kind() {
    return kind;
  }

  public ReadOptions options() {
    return options;
  }

  public SkippedRows report() {
    return report;
  }

  /** The content of a binary file. */
  public InputStream bytes() {
    return bytes;
  }

  /** The content of a text file. */
  public BufferedReader text() {
    return text;
  }

  /** The start of the text, which stays to be read. */
  public String head() {
    return head;
  }

  /** An error that ends the reading of this file. */
  public BadInputException error(String why) {
    return new BadInputException(file + ": " + why);
  }

  /** Skips a byte-order mark and a Markdown code fence, and looks at what follows. */
  private String readHead() throws IOException {
    text.mark(HEAD);
    char[] chars = new char[HEAD];
    int length = 0;
    int count = 0;
    while (count >= 0 && length < HEAD) {
      count = text.read(chars, length, HEAD - length);
      length += Math.max(count, 0);
    }
    text.reset();
    String start = new String(chars, 0, length);
    Matcher fence = FENCE.matcher(start).region(start.startsWith("\uFEFF") ? 1 : 0, length);
    return start.substring((int) text.skip(fence.lookingAt() ? fence.end() : fence.regionStart()));
  }

  private Reader decode(String start) {
    Matcher declared = DECLARED.matcher(start);
    Charset charset;
    if (start.startsWith("\377\376\0\0") || start.startsWith("\0\0\376\377")) {
      charset = Charset.forName("UTF-32");
    } else if (start.startsWith("\377\376") || start.matches("(?s)[^\0]\0[^\0]\0.*")) {
      charset = UTF_16LE;
    } else if (start.startsWith("\376\377") || start.matches("(?s)\0[^\0]\0[^\0].*")) {
      charset = UTF_16BE;
    } else if (declared.lookingAt()
        && Charset.isSupported(declared.group(1))
        && !declared.group(1).matches("(?i)utf.*")) {
      charset = Charset.forName(declared.group(1));
    } else {
      charset = UTF_8;
    }
    return charset.equals(UTF_8)
        ? new Utf8OrLegacyReader(bytes, options.encoding(), report)
        : new InputStreamReader(bytes, charset);
  }

  private static String peek(InputStream in, int count) throws IOException {
    in.mark(count);
    byte[] start = in.readNBytes(count);
    in.reset();
    return new String(start, ISO_8859_1);
  }

  private static BadInputException unreadable(Path file, IOException e) {
    String why = e instanceof EOFException ? "it ends too soon" : e.getMessage();
    return new BadInputException(file + ": cannot be read: " + why, e);
  }
}
