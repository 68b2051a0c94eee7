package io.phaseway.streams.internal.learner;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.history.History;
import io.phaseway.streams.internal.intake.Fingerprints;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import io.phaseway.streams.internal.kafka.Wiring;
import io.phaseway.streams.internal.live.Live;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.LongStream;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;

/**
 * Hands recorded traversals to the learners, each once however often it is offered and in whatever
 * file. Their lessons and their fingerprints are written in one transaction, and all instances
 * write under one transactional id, so the one that starts last cuts the others short.
 */
public final class HistoryLog {
  private static final int FORMAT = 1;
  private static final int PAGE = 20_000;
  private static final int TRIES = 4;

  private HistoryLog() {}

  /** How many traversals were new, and the lessons made of them. */
  public record Taught(int traversals, int lessons) {}

  /** The traversals are in order of exit. */
  public static Taught teach(Cluster cluster, Live live, List<Traversal> history) {
    for (int tries = 1; ; tries++) {
      try (KafkaProducer<byte[], byte[]> producer = cluster.transactions("history")) {
        long[] known = known(cluster);
        List<Traversal> fresh =
            history.stream()
                .filter(each -> Arrays.binarySearch(known, fingerprint(each)) < 0)
                .toList();
        if (fresh.isEmpty()) {
          return new Taught(0, 0);
        }
        List<Lesson> lessons = new ArrayList<>();
        History.learn(live.network(), live.learning(), fresh, lessons::add);
        write(
            producer,
            cluster,
            live.network(),
            lessons,
            fresh.stream().mapToLong(HistoryLog::fingerprint).toArray());
        return new Taught(fresh.size(), lessons.size());
      } catch (KafkaException e) {
        if (tries == TRIES) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(10L * tries * tries));
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
  private static void write(
      KafkaProducer<byte[], byte[]> producer,
      Cluster cluster,
      Network network,
      List<Lesson> lessons,
      long[] fingerprints) {
    producer.beginTransaction();
    String topic = cluster.name(Topic.LESSONS);
    for (Lesson lesson : lessons) {
      producer.send(
          new ProducerRecord<>(topic, Wiring.utf8(lesson.key(network)), lesson.encode(network)));
    }
    for (int first = 0; first < fingerprints.length; first += PAGE) {
      int count = Math.min(PAGE, fingerprints.length - first);
      ByteBuffer page = ByteBuffer.allocate(1 + Long.BYTES * count).put((byte) FORMAT);
      page.asLongBuffer().put(fingerprints, first, count);
      producer.send(
          new ProducerRecord<>(
              cluster.name(Topic.HISTORY),
              Wiring.utf8(Long.toHexString(fingerprints[first])),
              page.array()));
    }
    producer.commitTransaction();
  }

  private static long fingerprint(Traversal traversal) {
    return Fingerprints.of(
        traversal.vehicle(),
        traversal.edge(),
        Fingerprints.of(traversal.trip(), "", traversal.enteredMs()));
  }

  private static long[] known(Cluster cluster) {
    Collection<byte[]> pages;
    try (TopicEdits topics = new TopicEdits(cluster)) {
      pages = topics.table(cluster.name(Topic.HISTORY)).values();
    }
    LongStream.Builder known = LongStream.builder();
    for (byte[] page : pages) {
      for (ByteBuffer in = Wiring.open(page, FORMAT, "the record of history");
          in.hasRemaining(); ) {
        known.add(in.getLong());
      }
    }
    return known.build().sorted().toArray();
  }
}
