package io.phaseway.advisor.internal.osrm;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.micronaut.http.HttpHeaders;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MediaType;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.http.Json;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.network.BadInputException;
import io.phaseway.solver.internal.tour.Stops;
import io.phaseway.streams.internal.config.Setting;
import java.net.URI;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * OSRM's addresses. Its clients send many requests at once and never retry, so these wait their
 * turn, apart from the service's other questions. Large ones are worked on one at a time.
 */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class OsrmRoutes {
  private static final long LARGE_CELLS = 10_000;
  private static final int MOST_WAITING = 256;
  private static final long PATIENCE_S = 120;

  private final Pipeline pipeline;
  private final Semaphore small;
  private final Semaphore large = new Semaphore(1, true);

  OsrmRoutes(Pipeline pipeline) {
    this.pipeline = pipeline;
    small = new Semaphore(pipeline.settings().get(Setting.MAX_QUERIES), true);
  }

  @Get("/{service:[a-z]+}/{version:v[0-9]+}/{profile:[^/]+}/{coordinates:.+}")
  HttpResponse<byte[]> answer(HttpRequest<?> http) {
    if (!pipeline.health().started()) {
      return busy("The model is still loading");
    }
    try {
      URI uri = http.getUri();
      OsrmRequest request =
          new OsrmRequest(
              uri.getRawPath() + (uri.getRawQuery() == null ? "" : "?" + uri.getRawQuery()));
      OsrmContext context = new OsrmContext(request, pipeline.live());
      long count = request.coordinates.size();
      return switch (request.service) {
        case "route" -> inTurn(small, () -> RouteService.answer(context));
        case "nearest" -> inTurn(small, () -> NearestService.answer(context));
        case "match" -> inTurn(small, new MatchService(context)::answer);
        case "trip" ->
            inTurn(
                count * count > LARGE_CELLS && count <= Stops.MOST ? large : small,
                () -> TripService.answer(context));
        case "table" -> {
          TableService table = new TableService(context);
          yield inTurn(table.cells() > LARGE_CELLS ? large : small, table::answer);
        }
        default ->
            throw new OsrmError("InvalidService", "Service " + request.service + " not found!");
      };
    } catch (OsrmError e) {
      return refusal(HttpStatus.BAD_REQUEST, e.code, e.getMessage());
    } catch (BadInputException e) {
      return refusal(HttpStatus.BAD_REQUEST, "InvalidValue", e.getMessage());
    }
  }

  private static HttpResponse<byte[]> inTurn(Semaphore seats, Supplier<ObjectNode> work) {
    try {
      if (seats.getQueueLength() >= MOST_WAITING
          || !seats.tryAcquire(PATIENCE_S, TimeUnit.SECONDS)) {
        return busy("Too many requests are waiting");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      return busy("The service is shutting down");
    }
    try {
      return Json.ok(work.get());
    } finally {
      seats.release();
    }
  }

  private static HttpResponse<byte[]> busy(String message) {
    return refusal(HttpStatus.SERVICE_UNAVAILABLE, "Unavailable", message)
        .header(HttpHeaders.RETRY_AFTER, "1");
  }

  private static MutableHttpResponse<byte[]> refusal(
      HttpStatus status, String code, @Nullable String message) {
    return Json.ok(JsonNodeFactory.instance.objectNode().put("code", code).put("message", message))
        .status(status);
  }
}
