package io.phaseway.streams.internal.learner;

import io.phaseway.fitting.internal.codec.Fingerprints;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.history.History;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import io.phaseway.streams.internal.kafka.Topologies;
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
 * Hands recorded traversals and positions to the learners, each once however often it is offered
 * and in whatever file. Their lessons and their fingerprints are written together, a large batch to
 * a transaction, and all instances write under one transactional id, so the one that starts last
 * cuts the others short.
 */
public final class HistoryLog {
  private static final int FORMAT = 1;
  private static final int PAGE = 20_000;
  private static final int TRIES = 4;

  private static final int LESSONS_PER_BATCH = 500_000;

  private final KafkaProducer<byte[], byte[]> producer;
  private final Cluster cluster;
  private final Network network;
  private final long[] known;
  private final List<Lesson> lessons = new ArrayList<>();
  private LongStream.Builder fresh = LongStream.builder();
  private int records;
  private int written;

  private HistoryLog(KafkaProducer<byte[], byte[]> producer, Cluster cluster, Network network) {
    this.producer = producer;
    this.cluster = cluster;
    this.network = network;
    known = known(cluster);
  }

  /** How many traversals and fixes were new, and the lessons made of them. */
  public record Taught(int records, int lessons) {}

  public static Taught teach(Cluster cluster, Live live, TraversalFile history) {
    for (int tries = 1; ; tries++) {
      try (KafkaProducer<byte[], byte[]> producer = cluster.transactions("history")) {
        return new HistoryLog(producer, cluster, live.network()).teach(history, live.learning());
      } catch (KafkaException e) {
        if (tries == TRIES) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(10L * tries * tries));
      }
    }
  }

  private Taught teach(TraversalFile history, LearningSettings settings) {
    History model = new History(network, settings, lessons::add);
    history.forEach(
        traversal -> offer(fingerprint(traversal), () -> model.play(traversal)),
        fix ->
            offer(
                Fingerprints.of(fix.vehicle(), "", Fingerprints.of(fix.trip(), "", fix.atMs())),
                () -> model.play(fix)));
    if (records > 0) {
      model.finish();
      commit();
    }
    return new Taught(records, written);
  }

  private void offer(long fingerprint, Runnable play) {
    if (Arrays.binarySearch(known, fingerprint) < 0) {
      play.run();
      fresh.add(fingerprint);
      records++;
      if (lessons.size() >= LESSONS_PER_BATCH) {
        commit();
      }
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // A send that fails makes the commit fail.
  private void commit() {
    long[] fingerprints = fresh.build().toArray();
    producer.beginTransaction();
    String topic = cluster.name(Topic.LESSONS);
    for (Lesson lesson : lessons) {
      producer.send(
          new ProducerRecord<>(
              topic, Topologies.utf8(lesson.key(network)), lesson.encode(network)));
    }
    for (int first = 0; first < fingerprints.length; first += PAGE) {
      int count = Math.min(PAGE, fingerprints.length - first);
      ByteBuffer page = ByteBuffer.allocate(1 + Long.BYTES * count).put((byte) FORMAT);
      page.asLongBuffer().put(fingerprints, first, count);
      producer.send(
          new ProducerRecord<>(
              cluster.name(Topic.HISTORY),
              Topologies.utf8(Long.toHexString(fingerprints[first])),
              page.array()));
    }
    producer.commitTransaction();
    written += lessons.size();
    lessons.clear();
    fresh = LongStream.builder();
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
      for (ByteBuffer in = Topologies.open(page, FORMAT, "the record of history");
          in.hasRemaining(); ) {
        known.add(in.getLong());
      }
    }
    return known.build().sorted().toArray();
  }
}
