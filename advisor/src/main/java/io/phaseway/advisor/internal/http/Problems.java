package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.HttpStatus;
import io.micronaut.http.MutableHttpResponse;
import io.micronaut.http.server.exceptions.ExceptionHandler;
import io.micronaut.http.server.exceptions.response.ErrorContext;
import io.micronaut.http.server.exceptions.response.ErrorResponseProcessor;
import io.phaseway.network.BadInputException;
import jakarta.inject.Singleton;
import java.util.stream.Collectors;
import org.slf4j.LoggerFactory;

/** Gives Micronaut's own errors, such as an unknown route, the form of a {@link Problem}. */
@Singleton
final class Problems implements ErrorResponseProcessor<byte[]> {
  @Override
  public MutableHttpResponse<byte[]> processResponse(
      ErrorContext context, MutableHttpResponse<?> response) {
    HttpStatus status = response.status();
    String detail =
        context.getErrors().stream()
            .map(error -> error.getMessage())
            .collect(Collectors.joining("; "));
    if (status == HttpStatus.INTERNAL_SERVER_ERROR) {
      LoggerFactory.getLogger(Problems.class)
          .warn("A request failed", context.getRootCause().orElse(null));
      detail = "the request failed; the service's log says why";
    } else if (status == HttpStatus.NOT_FOUND) {
      detail = "no such route; /openapi.yaml lists them";
    }
    return new Problem(status, detail).fill(response);
  }

  /** Answers a problem that a controller threw. */
  @Singleton
  static final class Thrown implements ExceptionHandler<Problem, HttpResponse<?>> {
    @Override
    public HttpResponse<?> handle(HttpRequest request, Problem problem) {
      return problem.response();
    }
  }

  /** Bad input is the caller's to mend. */
  @Singleton
  static final class BadInput implements ExceptionHandler<BadInputException, HttpResponse<?>> {
    @Override
    public HttpResponse<?> handle(HttpRequest request, BadInputException failure) {
      return Problem.badRequest(String.valueOf(failure.getMessage())).response();
    }
  }
}
