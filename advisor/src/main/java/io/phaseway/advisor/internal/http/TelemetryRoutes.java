package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.streams.internal.intake.TelemetryParser;
import io.phaseway.streams.internal.kafka.Topic;

/** Telemetry for devices that have no Kafka client. */
@Controller
@ExecuteOn(TaskExecutors.BLOCKING)
final class TelemetryRoutes {
  private final Posts posts;
  private final TelemetryParser parser;

  TelemetryRoutes(Pipeline pipeline, Posts posts) {
    this.posts = posts;
    parser = pipeline.parser();
  }

  @Post(value = "/telemetry", processes = MediaType.ALL)
  HttpResponse<byte[]> post(HttpRequest<?> request) {
    return posts.publish(
        request,
        Topic.TELEMETRY,
        event -> parser.parse(event, System.currentTimeMillis()).vehicle());
  }
}
