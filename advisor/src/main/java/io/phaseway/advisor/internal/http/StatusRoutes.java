package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.service.Status;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.List;
import java.util.Map;

/** How the service is doing. These routes answer in every state. */
@Controller
@Produces(MediaType.ALL)
final class StatusRoutes {
  private static final Map<String, String> UP = Map.of("status", "UP");

  private final Pipeline pipeline;

  StatusRoutes(Pipeline pipeline) {
    this.pipeline = pipeline;
  }

  @Get("/status")
  HttpResponse<byte[]> status() {
    return Json.ok(Status.of(pipeline));
  }

  @Get("/health/liveness")
  HttpResponse<byte[]> liveness() {
    if (!pipeline.health().alive()) {
      throw Problem.unavailable("a role has failed for good; restart the process");
    }
    return Json.ok(UP);
  }

  @Get("/health/readiness")
  HttpResponse<byte[]> readiness() {
    List<String> problems = pipeline.health().problems();
    if (!problems.isEmpty()) {
      throw Problem.unavailable(String.join("; ", problems));
    }
    return Json.ok(UP);
  }

  @Get("/prometheus")
  HttpResponse<byte[]> prometheus() {
    return HttpResponse.ok(Topologies.utf8(pipeline.meters().scrape()))
        .contentType("text/plain; version=0.0.4; charset=utf-8");
  }
}
