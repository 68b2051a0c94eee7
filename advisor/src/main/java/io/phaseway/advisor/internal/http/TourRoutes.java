package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Post;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.solver.internal.query.TourAnswer;
import io.phaseway.streams.internal.intake.JsonMessage;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.intake.TelemetryParser;

/** Plans a tour ahead, on the live model and conditions. */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class TourRoutes {
  private final Pipeline pipeline;
  private final Questions questions;
  private final TelemetryParser parser;

  TourRoutes(Pipeline pipeline, Questions questions) {
    this.pipeline = pipeline;
    this.questions = questions;
    parser = pipeline.parser();
  }

  @Post(value = "/tour", processes = MediaType.ALL)
  HttpResponse<byte[]> tour(HttpRequest<?> request) {
    byte[] body = Posts.body(request, JsonMessage.MOST_BYTES);
    try {
      TourAnswer.Asked asked = parser.tour(body, pipeline.live().nowMs());
      return questions.answer(
          request,
          QuestionSize.of(asked.stops().stops().size(), 0, 50),
          live -> TourAnswer.of(live.planner(), live.situation(), asked));
    } catch (Rejection rejection) {
      throw Problem.badRequest(rejection.detail());
    }
  }
}
