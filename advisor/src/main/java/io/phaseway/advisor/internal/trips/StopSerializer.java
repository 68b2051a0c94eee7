package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.solver.internal.guide.StopAdvice;
import java.io.IOException;

/**
 * Writes a tour's stop from the text that it had the last time, since most events change only the
 * next stop.
 */
final class StopSerializer extends JsonSerializer<StopAdvice> {
  private final ObjectWriter plain = new ObjectMapper().writerFor(StopAdvice.class);
  private final Cache<StopAdvice, SerializedString> written =
      Caffeine.newBuilder().executor(Runnable::run).weakKeys().build();

  @Override
  public void serialize(StopAdvice stop, JsonGenerator out, SerializerProvider unused)
      throws IOException {
    SerializedString text = written.getIfPresent(stop);
    if (text == null) {
      text = new SerializedString(plain.writeValueAsString(stop));
      written.put(stop, text);
    }
    out.writeRawValue(text);
  }
}
