package io.phaseway.streams.internal.migration;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.change.MapChange;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.conditions.ConditionsMigration;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicEdits;
import io.phaseway.streams.internal.learner.LearnerMigration;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.GroupIdNotFoundException;
import org.apache.kafka.common.utils.Bytes;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Brings the stored state in line with the network that a process starts on, before any role runs.
 * Models, conditions, trips and the stored network change in one transaction, so a crash leaves the
 * old state or the new. Of several instances that start together, one does it.
 */
public final class MapMigration {
  private static final int TRIES = 8;

  /** Instances that crashed count as running until their sessions end. */
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private final Cluster cluster;
  private final Network network;
  private final LearningSettings learning;
  private final Map<String, Rewrite> advisorStores;
  private final String fingerprint;

  /**
   * Reads a key's state with {@link MapChange#underOldIds}, and writes it again. That may take
   * other keys of the same partition.
   */
  public interface Rewrite {
    void apply(
        Bytes key,
        Function<Bytes, byte @Nullable []> stored,
        Network oldIds,
        BiConsumer<Bytes, byte[]> store);
  }

  /** {@code advisorStores} are those, by name, whose values hold ids and whose keys do not. */
  public MapMigration(
      Cluster cluster,
      Network network,
      LearningSettings learning,
      Map<String, Rewrite> advisorStores) {
    this.cluster = cluster;
    this.network = network;
    this.learning = learning;
    this.advisorStores = advisorStores;
    fingerprint = StoredNetwork.fingerprint(network);
  }

  /** Gives the report of the last change, whoever made it; empty if there has been none. */
  public Optional<MapReport> run() {
    for (int tries = 1; ; tries++) {
      try (TopicEdits edits = new TopicEdits(cluster)) {
        Optional<MapReport> report = attempt(edits);
        if (network.contraction().isWorthStoring()) {
          shareOrder(edits);
        }
        return report;
      } catch (KafkaException e) {
        if (tries == TRIES || e instanceof AuthorizationException) {
          throw new BadInputException(
              "cannot store the network in "
                  + cluster.name(Topic.NETWORK)
                  + ": "
                  + Cluster.cause(e),
              e);
        }
        // Another instance has taken the transaction over, and is given ever more time for it.
        LockSupport.parkNanos(
            TimeUnit.MILLISECONDS.toNanos(
                ThreadLocalRandom.current().nextLong(250L << tries, 500L << tries)));
      }
    }
  }

  private Optional<MapReport> attempt(TopicEdits edits) {
    StoredNetwork seen = new StoredNetwork(edits);
    if (current(seen)) {
      return seen.header().map(StoredNetwork.Header::change);
    }
    MapChange change =
        new MapChange(seen.header().map(header -> seen.network()).orElse(network), network);
    if (change.movesIds() && !awaitStoppedOrMigrated(edits)) {
      return attempt(edits);
    }
    try (KafkaProducer<byte[], byte[]> producer = cluster.transactions("network")) {
      StoredNetwork stored = new StoredNetwork(edits);
      if (!stored.header().equals(seen.header())) {
        return attempt(edits);
      }
      Optional<MapReport> report = migrate(change, stored, edits);
      edits.commit(producer);
      return report;
    }
  }

  /** The first instance on a network orders its contraction, and every later start reads that. */
  private void shareOrder(TopicEdits edits) {
    StoredNetwork stored = new StoredNetwork(edits);
    if (current(stored) && !stored.restoreOrder(network.contraction())) {
      edits.discard();
      stored.storeOrder(network.contraction(), edits);
      try (KafkaProducer<byte[], byte[]> producer = cluster.transactions("network")) {
        edits.commit(producer);
      }
    }
  }

  private Optional<MapReport> migrate(MapChange change, StoredNetwork stored, TopicEdits edits) {
    List<MapReport.Dropped> dropped = new ArrayList<>();
    ConditionsMigration.run(
        change, edits, (kind, id) -> dropped.add(new MapReport.Dropped(kind, id)));
    LearnerMigration.run(change, learning, edits)
        .forEach(id -> dropped.add(new MapReport.Dropped("model", id)));
    if (change.movesIds()) {
      rewriteAdvisorStores(change.underOldIds(), edits);
    } else {
      // No id has a new meaning, so the roles may be running, and their stores are left to them.
      edits.discard();
    }
    Network before = change.before();
    int followed =
        (int)
            IntStream.range(0, before.edgeCount())
                .filter(edge -> !change.kept(edge) && !change.successors(edge).isEmpty())
                .count();
    MapReport report =
        stored.header().isEmpty() && dropped.isEmpty()
            ? null
            : new MapReport(
                Instant.ofEpochMilli(System.currentTimeMillis()).toString(),
                followed,
                dropped.size(),
                dropped.stream().limit(MapReport.MOST_LISTED).toList());
    List<Integer> vanished =
        dropped.stream()
            .map(each -> before.edgeIndex(each.id()))
            .filter(edge -> edge >= 0 && change.vanished(edge))
            .distinct()
            .toList();
    stored.replace(change, vanished, report, edits);
    return Optional.ofNullable(report);
  }

  private void rewriteAdvisorStores(Network oldIds, TopicEdits edits) {
    advisorStores.forEach(
        (store, rewrite) -> {
          String changelog = cluster.changelog(Role.ADVISOR, store);
          Map<Integer, Map<Bytes, byte[]>> partitions = new HashMap<>();
          for (ConsumerRecord<byte[], byte[]> record : edits.latest(changelog)) {
            partitions
                .computeIfAbsent(record.partition(), unused -> new HashMap<>())
                .put(Bytes.wrap(record.key()), record.value());
          }
          partitions.forEach(
              (partition, stored) ->
                  rewriteAll(
                      stored,
                      rewrite,
                      oldIds,
                      (key, value) -> edits.put(changelog, partition, key.get(), value)));
        });
  }

  private static void rewriteAll(
      Map<Bytes, byte[]> stored, Rewrite rewrite, Network oldIds, BiConsumer<Bytes, byte[]> store) {
    for (Bytes key : stored.keySet()) {
      try {
        rewrite.apply(key, stored::get, oldIds, store);
      } catch (BadInputException e) {
        LoggerFactory.getLogger(MapMigration.class)
            .debug("The advisor will report a damaged value", e);
      }
    }
  }

  private boolean current(StoredNetwork stored) {
    return stored.header().filter(header -> header.fingerprint().equals(fingerprint)).isPresent();
  }

  /** True once no role runs anywhere; false if another instance has done the work meanwhile. */
  private boolean awaitStoppedOrMigrated(TopicEdits edits) {
    long endNanos = System.nanoTime() + PATIENCE.toNanos();
    try (Admin admin = cluster.admin()) {
      while (Stream.of(Role.values()).anyMatch(role -> running(admin, role))) {
        if (current(new StoredNetwork(edits))) {
          return false;
        }
        if (System.nanoTime() - endNanos > 0) {
          throw new BadInputException(
              "other instances are running on a network whose ids mean other roads; stop them all, then start them on this one");
        }
        LockSupport.parkNanos(TimeUnit.SECONDS.toNanos(1));
      }
      return true;
    }
  }

  private boolean running(Admin admin, Role role) {
    try {
      return Cluster.await(admin.describeConsumerGroups(List.of(cluster.id(role.label()))).all())
          .values()
          .stream()
          .anyMatch(group -> !group.members().isEmpty());
    } catch (GroupIdNotFoundException e) {
      return false;
    }
  }
}
