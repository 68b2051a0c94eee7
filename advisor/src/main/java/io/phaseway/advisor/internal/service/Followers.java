package io.phaseway.advisor.internal.service;

import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Follower;
import io.phaseway.streams.internal.kafka.Topic;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;

/** The topics that this process follows, each into a reader that keeps it in memory. */
final class Followers implements AutoCloseable {
  private final Cluster cluster;
  private final Map<Topic, Follower> followers = new ConcurrentHashMap<>();
  private boolean closed;

  Followers(Cluster cluster) {
    this.cluster = cluster;
  }

  /** Reads a topic into {@code reader} from now on, unless it is read already. */
  synchronized void follow(Topic topic, Follower.Reader reader) {
    if (!closed) {
      followers.computeIfAbsent(topic, unused -> new Follower(cluster, topic, reader));
    }
  }

  /** Whether the topic is followed, and all that it held at first has been read. */
  boolean caughtUp(Topic topic) {
    Follower follower = followers.get(topic);
    return follower != null && follower.caughtUp();
  }

  /** The same for one of its partitions. */
  boolean caughtUp(Topic topic, int partition) {
    Follower follower = followers.get(topic);
    return follower != null && follower.caughtUp(partition);
  }

  long bytesRead(Topic topic) {
    Follower follower = followers.get(topic);
    return follower == null ? 0 : follower.bytesRead();
  }

  /** Records known to be waiting; 0 for a topic that is not followed. */
  long lag(Topic topic) {
    Follower follower = followers.get(topic);
    return follower == null ? 0 : follower.lag();
  }

  boolean alive() {
    return followers.values().stream().allMatch(Follower::alive);
  }

  Optional<NewerFormatException> refusal() {
    return followers.values().stream().flatMap(each -> each.refusal().stream()).findFirst();
  }

  @Override
  public synchronized void close() {
    closed = true;
    followers.values().forEach(Follower::close);
  }
}
