package io.phaseway.streams.internal.kafka;

import java.util.Locale;
import org.apache.kafka.common.config.TopicConfig;

/** The service's topics. Their names start with the configured prefix. */
public enum Topic {
  TELEMETRY(Kind.EVENTS, true),
  CONDITIONS(Kind.EVENTS, false),
  ADVICE(Kind.EVENTS, true),
  REJECTED(Kind.EVENTS, false),
  /** One record for each change at a stop of a tour. */
  STOPS(Kind.EVENTS, true),
  /** What happened at each stop, again whenever that is revised. */
  VISITS(Kind.EVENTS, true),
  /** Telemetry that arrived on another partition than its vehicle's, on its way there. */
  REKEYED(Kind.EVENTS, true),
  LESSONS(Kind.EVENTS, true),
  MODELS(Kind.TABLE, false),
  DEMAND(Kind.EVENTS, true),
  POLICIES(Kind.TABLE, true),
  /** Counts, lag and fleet time, from each task to every instance. */
  STATUS(Kind.TABLE, false),
  /** Fingerprints of what was learned from history files. */
  HISTORY(Kind.TABLE, false),
  /**
   * Conditions, and what vehicles saw of closures, on their way to the one task that merges them.
   */
  NOTICES(Kind.EVENTS, false),
  /** The newest condition on each edge, site and set of scenarios. */
  STANDING(Kind.TABLE, false),
  /** The roads that stored ids stand for. */
  NETWORK(Kind.TABLE, false);

  /** Whether records leave a topic by age, or when a newer one has their key. */
  enum Kind {
    EVENTS(TopicConfig.CLEANUP_POLICY_DELETE),
    TABLE(TopicConfig.CLEANUP_POLICY_COMPACT);

    final String cleanupPolicy;

    Kind(String cleanupPolicy) {
      this.cleanupPolicy = cleanupPolicy;
    }
  }

  final String sink = named("to-");
  final Kind kind;
  final boolean partitioned;

  Topic(Kind kind, boolean partitioned) {
    this.kind = kind;
    this.partitioned = partitioned;
  }

  public String named(String prefix) {
    return prefix + name().toLowerCase(Locale.ROOT);
  }
}
