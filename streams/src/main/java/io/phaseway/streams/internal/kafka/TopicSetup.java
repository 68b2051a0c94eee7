package io.phaseway.streams.internal.kafka;

import static io.phaseway.streams.internal.kafka.Cluster.await;

import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AlterConfigOp;
import org.apache.kafka.clients.admin.Config;
import org.apache.kafka.clients.admin.ConfigEntry;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigResource;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.common.errors.TopicExistsException;
import org.apache.kafka.common.errors.UnknownTopicOrPartitionException;

/** Creates the topics that are missing, and checks those that exist. */
public final class TopicSetup {
  /** Short segments, so that compaction keeps up and a restart has little to read. */
  static final Map<String, String> COMPACTION =
      Map.of(
          TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(32 << 20),
          TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofMinutes(10).toMillis()),
          TopicConfig.DELETE_RETENTION_MS_CONFIG, Long.toString(Duration.ofMinutes(30).toMillis()),
          TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.toString(Duration.ofHours(1).toMillis()));

  private static final int MOST_REPLICAS = 3;
  private static final int METADATA_TRIES = 100;

  private final Cluster cluster;
  private final Settings settings;
  private final Admin admin;
  private final int replicas;

  /**
   * The partitions of the telemetry topic, which vehicles' state follows, and the replicas of new
   * topics.
   */
  public record Layout(int partitions, int replicas) {}

  private TopicSetup(Cluster cluster, Settings settings, Admin admin, int replicas) {
    this.cluster = cluster;
    this.settings = settings;
    this.admin = admin;
    this.replicas = replicas;
  }

  /** A topic that cannot be created, or that would lose or misplace state, is bad input. */
  public static Layout ensure(Cluster cluster, Settings settings) {
    int brokers = cluster.reach();
    int replicas =
        settings.find(Setting.REPLICATION_FACTOR).orElse(Math.min(MOST_REPLICAS, brokers));
    try (Admin admin = cluster.admin()) {
      return new TopicSetup(cluster, settings, admin, replicas).ensure();
    } catch (KafkaException e) {
      throw new BadInputException(
          "cannot set up the topics at " + cluster.address() + ": " + Cluster.cause(e), e);
    }
  }

  private Layout ensure() {
    Set<String> existing = await(admin.listTopics().names().thenApply(HashSet::new));
    int wanted = settings.find(Setting.PARTITIONS).orElse(settings.given(Setting.KAFKA) ? 6 : 1);
    create(List.of(Topic.TELEMETRY), existing, wanted);
    int partitions = partitions(Topic.TELEMETRY);
    create(
        Arrays.stream(Topic.values()).filter(topic -> topic != Topic.TELEMETRY).toList(),
        existing,
        partitions);
    for (Topic topic : Topic.values()) {
      partitions(topic);
      if (existing.contains(cluster.name(topic))) {
        check(topic);
      }
    }
    int rekeyed = partitions(Topic.REKEYED);
    if (rekeyed != partitions) {
      throw new BadInputException(
          "topic "
              + cluster.name(Topic.TELEMETRY)
              + " has "
              + partitions
              + " partitions, but trips are stored in "
              + rekeyed
              + "; to change the number, start under a new --topic-prefix");
    }
    return new Layout(partitions, replicas);
  }

  private void create(List<Topic> topics, Set<String> existing, int partitions) {
    List<NewTopic> missing = new ArrayList<>();
    for (Topic topic : topics) {
      if (!existing.contains(cluster.name(topic))) {
        missing.add(
            new NewTopic(cluster.name(topic), topic.partitioned ? partitions : 1, (short) replicas)
                .configs(configs(topic)));
      }
    }
    admin
        .createTopics(missing)
        .values()
        .forEach(
            (name, created) -> {
              try {
                await(created);
              } catch (TopicExistsException raced) {
                existing.add(name);
              }
            });
  }

  private Map<String, String> configs(Topic topic) {
    if (topic.kind == Topic.Kind.TABLE) {
      Map<String, String> configs = new HashMap<>(COMPACTION);
      configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_COMPACT);
      return configs;
    }
    long retentionMs = settings.get(Setting.TOPIC_RETENTION).toMillis();
    // Only whole segments are deleted, so they are kept short beside the retention.
    return Map.of(
        TopicConfig.CLEANUP_POLICY_CONFIG, TopicConfig.CLEANUP_POLICY_DELETE,
        TopicConfig.RETENTION_MS_CONFIG, Long.toString(retentionMs),
        TopicConfig.SEGMENT_MS_CONFIG, Long.toString(retentionMs / 8));
  }

  private void check(Topic topic) {
    ConfigResource resource = new ConfigResource(ConfigResource.Type.TOPIC, cluster.name(topic));
    Config config =
        await(admin.describeConfigs(List.of(resource)).all())
            .getOrDefault(resource, new Config(List.of()));
    Map<String, String> wanted = configs(topic);
    String policy = wanted.get(TopicConfig.CLEANUP_POLICY_CONFIG);
    ConfigEntry found = config.get(TopicConfig.CLEANUP_POLICY_CONFIG);
    if (found != null && !found.value().equals(policy)) {
      throw new BadInputException(
          "topic "
              + resource.name()
              + " has cleanup.policy="
              + found.value()
              + ", which would lose records; set it to "
              + policy);
    }
    if (topic.kind == Topic.Kind.EVENTS && settings.given(Setting.TOPIC_RETENTION)) {
      List<AlterConfigOp> changes = new ArrayList<>();
      wanted.forEach(
          (name, value) ->
              changes.add(
                  new AlterConfigOp(new ConfigEntry(name, value), AlterConfigOp.OpType.SET)));
      await(admin.incrementalAlterConfigs(Map.of(resource, changes)).all());
    }
  }

  /** Waits for a topic just created to reach the brokers' metadata. */
  private int partitions(Topic topic) {
    for (int tries = 1; ; tries++) {
      try {
        return await(admin.describeTopics(List.of(cluster.name(topic))).allTopicNames())
            .values()
            .iterator()
            .next()
            .partitions()
            .size();
      } catch (UnknownTopicOrPartitionException e) {
        if (tries == METADATA_TRIES) {
          throw e;
        }
        LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(50));
      }
    }
  }
}
