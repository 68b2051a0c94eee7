package io.phaseway.streams.internal.kafka;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/**
 * The operator's Kafka properties, less those that would break exactly-once processing. A {@code
 * client.properties} is often shared with other programs, so these are set aside with a note.
 */
record ClientProperties(Map<String, String> usable, List<String> notes) {
  private static final Pattern CLIENT =
      Pattern.compile("^(producer|admin|((main|restore|global)\\.)?consumer)\\.");

  /** For each property that the service decides, a pattern of the values that agree with it. */
  private static final Map<String, String> DECIDED =
      Map.ofEntries(
          Map.entry("acks", "all|-1"),
          Map.entry("enable.idempotence", "true"),
          Map.entry("retries", "0*[1-9]\\d*"),
          Map.entry("max.in.flight.requests.per.connection", "[1-5]"),
          Map.entry("isolation.level", "read_committed"),
          Map.entry("enable.auto.commit", "false"),
          Map.entry("processing.guarantee", "exactly_once_v2"),
          Map.entry("topic.cleanup.policy", "compact"),
          Map.entry("transactional.id", ""),
          Map.entry("application.id", ""),
          Map.entry("group.id", ""),
          Map.entry("partitioner.class", ""),
          Map.entry("partitioner.ignore.keys", "false"));

  static ClientProperties of(Map<String, String> given) {
    Map<String, String> usable = new HashMap<>();
    List<String> notes = new ArrayList<>();
    new TreeMap<>(given)
        .forEach(
            (name, value) -> {
              String agreeing = DECIDED.get(CLIENT.matcher(name).replaceFirst(""));
              if (agreeing == null || value.toLowerCase(Locale.ROOT).matches(agreeing)) {
                usable.put(name, value);
              } else {
                notes.add(
                    "the Kafka property "
                        + name
                        + "="
                        + value
                        + " is overridden, as exactly-once processing needs");
              }
            });
    return new ClientProperties(usable, notes);
  }
}
