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
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.intake.TelemetryParser;

/** Plans a tour ahead, on the live model and conditions. */
@Controller
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class TourRoutes {
  private final Posts posts;
  private final Questions questions;
  private final TelemetryParser parser;

  TourRoutes(Pipeline pipeline, Posts posts, Questions questions) {
    this.posts = posts;
    this.questions = questions;
    parser = pipeline.parser();
  }

  @Post(value = "/tour", processes = MediaType.ALL)
  HttpResponse<byte[]> tour(HttpRequest<?> request) {
    byte[] body = posts.body(request);
    try {
      return questions.answer(
          live -> TourAnswer.of(live.planner(), live.situation(), parser.tour(body, live.nowMs())));
    } catch (Rejection rejection) {
      throw Problem.badRequest(rejection.detail());
    }
  }
}
