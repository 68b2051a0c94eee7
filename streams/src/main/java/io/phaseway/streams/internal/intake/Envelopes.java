package io.phaseway.streams.internal.intake;

import com.fasterxml.jackson.databind.JsonNode;

/** The wrappings that common Kafka serializers put around a JSON value. */
final class Envelopes {
  /** A zero byte, then the schema's id in four. */
  private static final int REGISTRY_PREFIX = 5;

  private Envelopes() {}

  /** Where the JSON begins: after the prefix of Confluent's schema registry, if there is one. */
  static int start(byte[] value) {
    int first = REGISTRY_PREFIX;
    while (first < value.length && Character.isWhitespace(value[first])) {
      first++;
    }
    // UTF-16 may begin with a zero too, but has another after each brace.
    boolean prefixed =
        first + 1 < value.length && value[0] == 0 && value[first] == '{' && value[first + 1] != 0;
    return prefixed ? REGISTRY_PREFIX : 0;
  }

  /** Whether it is Kafka Connect's pair of {@code schema} and {@code payload}. */
  static boolean fromConnect(JsonNode json) {
    return json.size() == 2 && json.has("schema") && json.has("payload");
  }
}
