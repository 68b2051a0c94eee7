package io.phaseway.deploy.internal.operating;

import io.phaseway.streams.internal.kafka.Wiring;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Map;
import org.apache.kafka.clients.producer.ProducerInterceptor;
import org.apache.kafka.clients.producer.ProducerRecord;

/**
 * Runs inside a solver's producer. The first solver to send a policy for {@link #DESTINATION}
 * writes its process id to {@link #MARK} and hangs at its next record, so that it can be killed
 * just there.
 */
public final class Stall implements ProducerInterceptor<byte[], byte[]> {
  /** Just beyond where the fleet drives. */
  static final String DESTINATION = Grid.node(Fleet.SIDE, Fleet.SIDE);

  /** Beside the folders that the processes run in. */
  static final String MARK = "stalled.pid";

  private boolean publishing;

  static boolean isChunk(String topic, byte[] key) {
    return topic.endsWith("policies") && Wiring.text(key).endsWith("/" + DESTINATION);
  }

  @Override
  public ProducerRecord<byte[], byte[]> onSend(ProducerRecord<byte[], byte[]> record) {
    if (publishing) {
      hangIfFirst();
    }
    publishing = isChunk(record.topic(), record.key());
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
