package io.phaseway.streams.internal.status;

import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.phaseway.network.internal.text.NewerFormatException;
import io.phaseway.streams.internal.intake.FleetClock;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A record of the status topic, as JSON. Its key names the role and the task's partition. */
record TaskStatus(
    int format,
    Map<String, Long> counts,
    Map<String, Long> rejected,
    Map<String, Long> levels,
    FleetClock.@Nullable State clock) {
  static final int FORMAT = 1;

  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES);

  static TaskStatus decode(byte[] value) {
    try {
      JsonNode json = JSON.readTree(value);
      NewerFormatException.check("a status record", json.path("format").asInt(), FORMAT);
      return JSON.treeToValue(json, TaskStatus.class);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  byte[] encode() {
    try {
      return JSON.writeValueAsBytes(this);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
