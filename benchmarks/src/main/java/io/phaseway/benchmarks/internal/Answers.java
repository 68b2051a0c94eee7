package io.phaseway.benchmarks.internal;

import io.phaseway.simulators.internal.replay.Inbox;
import io.phaseway.simulators.internal.replay.Messages;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import org.HdrHistogram.ConcurrentHistogram;
import org.HdrHistogram.Histogram;
import org.apache.kafka.clients.consumer.ConsumerRecord;

/**
 * A subscriber that counts what it reads, and times each answer from when its event was due to be
 * sent.
 */
final class Answers implements Follower.Reader {
  final Inbox inbox = new Inbox();
  final AtomicLong count = new AtomicLong();
  private final Map<String, Long> dueNanos = new ConcurrentHashMap<>();
  private final Histogram micros = new ConcurrentHistogram(3);

  /** The name of the answer's field that holds the traversal's exit time. */
  private final String field;

  Answers(String field) {
    this.field = "\"" + field + "\":\"";
  }

  void expect(String vehicle, long exitMs, long nanos) {
    dueNanos.put(vehicle + Messages.time(exitMs), nanos);
  }

  int missing() {
    return dueNanos.size();
  }

  boolean complete() {
    return dueNanos.isEmpty();
  }

  double latencyMs(double percentile) {
    return micros.getValueAtPercentile(percentile) / 1000.0;
  }

  @Override
  public void read(ConsumerRecord<byte[], byte[]> record) {
    if (!complete()) {
      String text = Topologies.text(record.value());
      int from = text.indexOf(field) + field.length();
      Long due =
          dueNanos.remove(
              Topologies.text(record.key()) + text.substring(from, text.indexOf('"', from)));
      if (due != null) {
        micros.recordValue((System.nanoTime() - due) / 1000);
      }
    }
    inbox.read(record);
    count.incrementAndGet();
  }
}
