package io.phaseway.advisor.internal.page;

import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Follows a topic from when its reader is first wanted until nobody has wanted it for a while. */
final class Tail<R extends Follower.Reader> implements AutoCloseable {
  private static final long IDLE_NANOS = TimeUnit.MINUTES.toNanos(5);

  private final Cluster cluster;
  private final Topic topic;
  private final Supplier<R> readers;
  private @Nullable Open<R> open;
  private long wantedNanos;

  private record Open<R>(R reader, Follower follower) {}

  Tail(Cluster cluster, Topic topic, Supplier<R> readers) {
    this.cluster = cluster;
    this.topic = topic;
    this.readers = readers;
  }

  /** Null until it has read the topic's backlog. */
  synchronized @Nullable R reader() {
    wantedNanos = System.nanoTime();
    if (open == null) {
      R reader = readers.get();
      open = new Open<>(reader, new Follower(cluster, topic, reader));
      closeWhenIdle(open);
    }
    return open.follower.caughtUp() ? open.reader : null;
  }

  private synchronized void closeWhenIdle(Open<R> watched) {
    long leftNanos = wantedNanos + IDLE_NANOS - System.nanoTime();
    if (leftNanos <= 0) {
      close();
    } else if (watched.equals(open)) {
      CompletableFuture.delayedExecutor(leftNanos, TimeUnit.NANOSECONDS)
          .execute(() -> closeWhenIdle(watched));
    }
  }

  @Override
  public synchronized void close() {
    if (open != null) {
      open.follower.close();
      open = null;
    }
  }
}
