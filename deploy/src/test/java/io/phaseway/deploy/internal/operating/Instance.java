package io.phaseway.deploy.internal.operating;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.deploy.internal.service.TestService;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Optional;
import java.util.concurrent.CompletionException;

/** A {@code phaseway serve} process, as seen over HTTP. The token is empty if it needs none. */
record Instance(Child process, int port, String token, Answers answers) {
  private static final HttpClient HTTP =
      HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

  /** Empty if the process does not answer. */
  Optional<HttpResponse<String>> get(String path) {
    return send(request(path));
  }

  Optional<HttpResponse<String>> post(String path, String body) {
    return send(request(path).POST(HttpRequest.BodyPublishers.ofString(body)));
  }

  /** The status of a GET, or 0 if there is no answer. */
  int status(String path) {
    return get(path).map(HttpResponse::statusCode).orElse(0);
  }

  /** Waits until the route answers 200. */
  JsonNode json(String path) {
    return TestService.json(text(path));
  }

  String text(String path) {
    return Rig.eventually()
        .until(
            () -> {
              process.requireAlive();
              return get(path);
            },
            answer -> answer.filter(response -> response.statusCode() == 200).isPresent())
        .orElseThrow()
        .body();
  }

  Instance awaitReady() {
    text("/health/readiness");
    return this;
  }

  private HttpRequest.Builder request(String path) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path))
            .timeout(Duration.ofSeconds(60));
    return token.isEmpty() ? request : request.header("Authorization", "Bearer " + token);
  }

  private Optional<HttpResponse<String>> send(HttpRequest.Builder request) {
    try {
      HttpResponse<String> response =
          HTTP.sendAsync(request.build(), HttpResponse.BodyHandlers.ofString()).join();
      answers.note(response);
      return Optional.of(response);
    } catch (CompletionException noAnswer) {
      return Optional.empty();
    }
  }
}
