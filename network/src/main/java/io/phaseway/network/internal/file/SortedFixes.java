package io.phaseway.network.internal.file;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.match.Fix;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Fixes in order of time, however they came, in bounded memory: an external merge sort. Each full
 * batch is sorted and written to a temporary file that has no name, and so goes with the process.
 */
public final class SortedFixes implements Iterable<Fix> {
  private static final int BATCH = 100_000;
  private static final Comparator<Fix> ORDER =
      Comparator.comparingLong(Fix::atMs).thenComparing(Fix::vehicle).thenComparing(Fix::trip);

  private final int batchSize;
  private final List<Fix> batch = new ArrayList<>();
  private final List<Long> runStarts = new ArrayList<>();
  private @Nullable FileChannel runs;

  /** No fixes yet. */
  public SortedFixes() {
    this(BATCH);
  }

  SortedFixes(int batchSize) {
    this.batchSize = batchSize;
  }

  public long size() {
    return (long) runStarts.size() * batchSize + batch.size();
  }

  public void add(Fix fix) {
    batch.add(fix);
    if (batch.size() == batchSize) {
      try {
        spill();
      } catch (IOException e) {
        throw new BadInputException(
            "positions cannot be sorted in "
                + System.getProperty("java.io.tmpdir")
                + ": "
                + e.getMessage(),
            e);
      }
    }
  }

  @Override
  public Iterator<Fix> iterator() {
    batch.sort(ORDER);
    List<Iterator<Fix>> sources = new ArrayList<>();
    runStarts.forEach(start -> sources.add(run(start)));
    sources.add(batch.iterator());
    return new Merge(sources);
  }

  private void spill() throws IOException {
    if (runs == null) {
      runs =
          FileChannel.open(
              Files.createTempFile("phaseway-fixes", ""),
              StandardOpenOption.READ,
              StandardOpenOption.WRITE,
              StandardOpenOption.DELETE_ON_CLOSE);
    }
    runStarts.add(runs.position());
    batch.sort(ORDER);
    DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(runs)));
    for (Fix fix : batch) {
      out.writeUTF(fix.vehicle());
      out.writeUTF(fix.trip());
      fix.write(out);
    }
    out.flush();
    batch.clear();
  }

  private Iterator<Fix> run(long start) {
    DataInputStream in =
        new DataInputStream(new BufferedInputStream(new Cursor(requireNonNull(runs), start)));
    return Stream.generate(
            () -> {
              try {
                return Fix.read(in.readUTF(), in.readUTF(), in);
              } catch (IOException e) {
                throw new UncheckedIOException(e);
              }
            })
        .limit(batchSize)
        .iterator();
  }

  /** Reads a file from a position of its own, beside other readers. */
  private static final class Cursor extends InputStream {
    private final FileChannel file;
    private long position;

    Cursor(FileChannel file, long position) {
      this.file = file;
      this.position = position;
    }

    @Override
    public int read() throws IOException {
      byte[] one = new byte[1];
      return read(one, 0, 1) < 0 ? -1 : Byte.toUnsignedInt(one[0]);
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      int count = file.read(ByteBuffer.wrap(into, offset, length), position);
      position += Math.max(0, count);
      return count;
    }
  }

  private static final class Merge implements Iterator<Fix> {
    private record Head(Fix fix, Iterator<Fix> rest) {}

    private final Queue<Head> heads = new PriorityQueue<>(Comparator.comparing(Head::fix, ORDER));

    Merge(List<Iterator<Fix>> sources) {
      sources.forEach(this::advance);
    }

    @Override
    public boolean hasNext() {
      return !heads.isEmpty();
    }

    @Override
    public Fix next() {
      Head first = heads.remove();
      advance(first.rest);
      return first.fix;
    }

    private void advance(Iterator<Fix> source) {
      if (source.hasNext()) {
        heads.add(new Head(source.next(), source));
      }
    }
  }
}
