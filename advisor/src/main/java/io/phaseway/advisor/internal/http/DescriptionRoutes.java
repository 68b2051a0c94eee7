package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import java.io.IOException;
import java.io.InputStream;

/** The description of the routes, and the schemas that it refers to. */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class DescriptionRoutes {
  @Get("/openapi.yaml")
  HttpResponse<byte[]> description() throws IOException {
    return resource("openapi.yaml", "application/yaml");
  }

  @Get("/schemas/{name:[^/]+}")
  HttpResponse<byte[]> schema(HttpRequest<?> request) throws IOException {
    String name = new Query(request).segment(2);
    if (!name.matches("[a-z-]+\\.json")) {
      throw missing();
    }
    return resource("schemas/" + name, "application/schema+json");
  }

  private static HttpResponse<byte[]> resource(String name, String type) throws IOException {
    try (InputStream in = DescriptionRoutes.class.getResourceAsStream("/api/" + name)) {
      if (in == null) {
        throw missing();
      }
      return HttpResponse.ok(in.readAllBytes()).contentType(type);
    }
  }

  private static Problem missing() {
    return Problem.notFound("no such schema; /openapi.yaml names them");
  }
}
