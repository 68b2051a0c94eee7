package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.visits.VisitList;
import io.phaseway.streams.internal.live.Live;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.LocalDate;
import org.apache.kafka.common.KafkaException;

/** The record of what happened at the stops. */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class VisitRoutes {
  private static final long USUAL_SPAN_MS = Duration.ofDays(1).toMillis();

  private final Pipeline pipeline;
  private final Questions questions;

  VisitRoutes(Pipeline pipeline, Questions questions) {
    this.pipeline = pipeline;
    this.questions = questions;
  }

  @Get("/visits")
  HttpResponse<byte[]> visits(HttpRequest<?> request) {
    Query query = new Query(request);
    Live live = pipeline.live();
    boolean ends = query.find("to").isPresent();
    long toMs = ends ? boundMs(query, "to", 1) : Long.MAX_VALUE;
    long fromMs =
        query.find("from").isPresent()
            ? boundMs(query, "from", 0)
            : (ends ? toMs : live.nowMs()) - USUAL_SPAN_MS;
    if (toMs < fromMs) {
      throw Problem.badRequest("to is before from");
    }
    String vehicle = query.find("vehicle").orElse(null);
    boolean csv =
        request.accept().stream()
            .findFirst()
            .filter(type -> type.getName().equals(MediaType.TEXT_CSV))
            .isPresent();
    try {
      return questions.inTurn(
          request,
          vehicle == null ? QuestionSize.LARGE : QuestionSize.MEDIUM,
          () -> {
            VisitList visits = new VisitList(pipeline.cluster(), vehicle, fromMs, toMs);
            return HttpResponse.ok(csv ? visits.csv() : visits.json())
                .contentType(csv ? "text/csv; charset=utf-8" : MediaType.APPLICATION_JSON);
          });
    } catch (KafkaException e) {
      throw Problem.unavailable("the visits cannot be read from Kafka just now");
    }
  }

  /** A time, or the local midnight that lies so many days after a date's beginning. */
  private long boundMs(Query query, String name, int days) {
    Live live = pipeline.live();
    try {
      LocalDate date = LocalDate.parse(query.require(name)).plusDays(days);
      return date.atStartOfDay(live.learning().timezone()).toInstant().toEpochMilli();
    } catch (DateTimeException | ArithmeticException notADate) {
      return query.timeMs(name, live);
    }
  }
}
