package io.phaseway.advisor.internal.http;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.io.UncheckedIOException;

/** JSON responses: snake_case, with nulls left out and empty lists kept. */
public final class Json {
  public static final ObjectMapper MAPPER =
      new ObjectMapper()
          .setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .setDefaultPropertyInclusion(JsonInclude.Include.NON_NULL);

  private Json() {}

  public static MutableHttpResponse<byte[]> ok(Object body) {
    return HttpResponse.ok(bytes(body)).contentType(MediaType.APPLICATION_JSON_TYPE);
  }

  /** Ends in a line break, for the terminal. */
  static byte[] bytes(Object body) {
    try {
      return Topologies.utf8(MAPPER.writeValueAsString(body) + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
