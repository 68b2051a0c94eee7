package io.phaseway.deploy.internal.operating;

import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Runs inside a solver's producer. The first solver to send a policy for {@link #DESTINATION} hangs
 * before its second chunk, and writes its process id to {@link #MARK}, so that it can be killed
 * just there.
 */
public final class Stall implements ProducerInterceptor<byte[], byte[]> {
  /** The edges of a road out of town, so long that its policy takes more than one chunk. */
  private static final int ROAD_EDGES = 12_000;

  static final String DESTINATION = "far" + ROAD_EDGES;

  /** Beside the folders that the processes run in. */
  static final String MARK = "stalled.pid";

  /** Adds that road to a {@link Grid}. */
  static Path withLongRoad(Path grid) throws IOException {
    List<String> rows =
        IntStream.range(0, ROAD_EDGES)
            .mapToObj(
                k ->
                    "r"
                        + k
                        + ","
                        + (k == 0 ? Grid.node(Fleet.SIDE, Fleet.SIDE) : "far" + k)
                        + ",far"
                        + (k + 1)
                        + ",1,")
            .toList();
    return Files.write(grid, rows, StandardOpenOption.APPEND);
  }

  static boolean isChunk(String topic, byte[] key) {
    return topic.endsWith("policies") && Topologies.text(key).endsWith("/" + DESTINATION);
  }

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (isChunk(record.topic(), record.key()) && Topologies.text(record.key()).startsWith("1:")) {
      hangIfFirst();
    }
    return record;
  }

  private static void hangIfFirst() {
    try {
      Files.writeString(
          Path.of("..", MARK),
          Long.toString(ProcessHandle.current().pid()),
          StandardOpenOption.CREATE_NEW);
      Thread.sleep(Long.MAX_VALUE);
    } catch (FileAlreadyExistsException notTheFirst) {
      return;
    } catch (IOException | InterruptedException e) {
      throw new IllegalStateException(e);
    }
  }

  @Override
  public void configure(Map<String, ?> configs) {}

  @Override
  public void close() {}
}
