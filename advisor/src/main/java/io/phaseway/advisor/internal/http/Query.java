package io.phaseway.advisor.internal.http;

import io.micronaut.http.HttpRequest;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.streams.internal.intake.EventTimes;
import io.phaseway.streams.internal.live.Live;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

/** The parameters of a request. One that cannot be read is a 400 that names it. */
public final class Query {
  private final HttpRequest<?> request;

  public Query(HttpRequest<?> request) {
    this.request = request;
  }

  /** The id in a segment of the path, counted from 1. A plus sign there stands for itself. */
  public String segment(int index) {
    return URLDecoder.decode(
        request.getUri().getRawPath().split("/", -1)[index].replace("+", "%2B"),
        StandardCharsets.UTF_8);
  }

  public Optional<String> find(String name) {
    return Optional.ofNullable(request.getParameters().get(name)).filter(text -> !text.isBlank());
  }

  public String require(String name) {
    return find(name)
        .orElseThrow(() -> Problem.badRequest("the parameter '" + name + "' is missing"));
  }

  /** The instant that a question is about: {@code at}, or else fleet time. */
  public long atMs(Live live) {
    return find("at").isPresent() ? timeMs("at", live) : live.nowMs();
  }

  public long timeMs(String name, Live live) {
    // An offset's plus sign arrives as a space unless it was encoded.
    return EventTimes.parse(
        require(name).replaceAll("(:\\d\\d(\\.\\d+)?) (\\d\\d:?\\d\\d)$", "$1+$3"),
        live.learning().timezone());
  }

  /** The {@code kind} of vehicle that a question is about, or else the default. */
  public VehicleKind kind(Live live) {
    return live.network().rules().kind(find("kind").orElse(null));
  }

  /** True for {@code ?name} and {@code ?name=true}. */
  public boolean flag(String name) {
    return request.getParameters().contains(name)
        && !find(name).orElse("").matches("(?i)false|0|no");
  }

  public Optional<Double> number(String name, long least, long most) {
    return find(name)
        .map(
            text -> {
              double number =
                  text.matches("[-+]?(\\d+\\.?\\d*|\\.\\d+)([eE][-+]?\\d{1,3})?")
                      ? Double.parseDouble(text)
                      : Double.NaN;
              if (Double.isNaN(number) || number < least || number > most) {
                throw Problem.badRequest(
                    name
                        + " must be a number from "
                        + least
                        + " to "
                        + most
                        + ", not '"
                        + text
                        + "'");
              }
              return number;
            });
  }
}
