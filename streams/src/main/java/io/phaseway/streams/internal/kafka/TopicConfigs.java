package io.phaseway.streams.internal.kafka;

import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.common.config.TopicConfig;
import org.apache.kafka.streams.StreamsConfig;

/**
 * The settings that new topics are given. A cluster is asked only for what correctness needs, since
 * managed ones refuse much else; segments are tuned on the embedded broker alone.
 */
final class TopicConfigs {
  /** Short segments, so that compaction keeps up and a restart has little to read. */
  private static final Map<String, String> EMBEDDED_COMPACTION =
      Map.of(
          TopicConfig.SEGMENT_BYTES_CONFIG, Integer.toString(32 << 20),
          TopicConfig.SEGMENT_MS_CONFIG, Long.toString(Duration.ofMinutes(10).toMillis()),
          TopicConfig.DELETE_RETENTION_MS_CONFIG, Long.toString(Duration.ofMinutes(30).toMillis()),
          TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, Long.toString(Duration.ofHours(1).toMillis()));

  private TopicConfigs() {}

  /**
   * The operator's {@code topic.} properties apply here as Kafka Streams applies them to
   * changelogs.
   */
  static Map<String, String> of(Topic topic, Settings settings) {
    boolean table = topic.kind == Topic.Kind.TABLE;
    Map<String, String> configs = new HashMap<>(table ? compaction(settings) : retention(settings));
    settings
        .kafkaProperties()
        .forEach(
            (name, value) -> {
              if (name.startsWith(StreamsConfig.TOPIC_PREFIX)) {
                configs.put(name.substring(StreamsConfig.TOPIC_PREFIX.length()), value);
              }
            });
    if (!table && settings.given(Setting.TOPIC_RETENTION)) {
      configs.putAll(retention(settings));
    }
    configs.put(TopicConfig.CLEANUP_POLICY_CONFIG, topic.kind.cleanupPolicy);
    return configs;
  }

  static Map<String, String> compaction(Settings settings) {
    return settings.given(Setting.KAFKA) ? Map.of() : EMBEDDED_COMPACTION;
  }

  static Map<String, String> retention(Settings settings) {
    long retentionMs = settings.get(Setting.TOPIC_RETENTION).toMillis();
    Map<String, String> configs = new HashMap<>();
    configs.put(TopicConfig.RETENTION_MS_CONFIG, Long.toString(retentionMs));
    if (!settings.given(Setting.KAFKA)) {
      // Only whole segments are deleted, so they are kept short beside the retention.
      configs.put(TopicConfig.SEGMENT_MS_CONFIG, Long.toString(retentionMs / 8));
    }
    return configs;
  }
}
