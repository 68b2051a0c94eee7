package io.phaseway.streams.internal.learner;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Arrays;
import java.util.stream.LongStream;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/** Follows what history files have taught, so that telemetry of the same drives teaches nothing. */
public final class LearnedHistory implements Follower.Reader {
  private final Network network;
  private LongStream.Builder fresh = LongStream.builder();
  private boolean changed;
  private volatile long[] known = {};

  public LearnedHistory(Network network) {
    this.network = network;
  }

  /** From any thread. */
  public boolean taught(Lesson lesson) {
    return LessonFingerprints.among(known, lesson, network);
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    if (record.value() != null
        && Topologies.text(record.key()).startsWith(HistoryLog.LESSON_PAGES)) {
      HistoryLog.readPage(record.value(), fresh);
      changed = true;
    }
  }

  @Override
  public void settle(boolean caughtUp) {
    if (changed && caughtUp) {
      known = LongStream.concat(Arrays.stream(known), fresh.build()).sorted().toArray();
      fresh = LongStream.builder();
      changed = false;
    }
  }
}
