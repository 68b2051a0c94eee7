package io.phaseway.streams.internal.intake;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.solver.internal.query.TourAnswer;
import io.phaseway.solver.internal.tour.Stop;
import io.phaseway.solver.internal.tour.StopDetails;
import io.phaseway.solver.internal.tour.StopList;
import io.phaseway.solver.internal.tour.Stops;
import io.phaseway.solver.internal.tour.Tour;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields that make a message a tour. A fault is a {@link Rejection} that names its stop.
 */
record TourFields(TelemetryParser places) {

  /** Null if the message has no {@code stops}. */
  @Nullable StopList stops(JsonMessage message, long atMs) {
    if (!message.has("stops")) {
      return null;
    }
    String order = message.has("order") ? message.id("order").toLowerCase(Locale.ROOT) : "given";
    if (!order.equals("given") && !order.equals("best")) {
      throw message.bad(Reason.BAD_FIELD, "order", "must be given or best");
    }
    try {
      List<JsonMessage> listed = message.objects("stops");
      Stops.checkCount(listed.size());
      return new StopList(
          IntStream.range(0, listed.size())
              .mapToObj(k -> named(listed.get(k), k, message, atMs))
              .toList(),
          order.equals("best"),
          message.has("late_cost_s") ? message.number("late_cost_s") : StopList.USUAL_LATE_COST_S);
    } catch (BadInputException e) {
      throw new Rejection(Reason.BAD_FIELD, String.valueOf(e.getMessage()));
    }
  }

  /**
   * A trip's fields, where {@code from} and {@code to} may stand for its ends as in the command.
   */
  TourAnswer.Asked asked(JsonMessage message, long nowMs) {
    long atMs = message.has("at") ? message.time("at") : nowMs;
    message.get("stops");
    StopList stops = requireNonNull(stops(message, atMs));
    String to = message.has("to") ? "to" : "destination";
    Stop finish =
        message.has(to)
            ? Tour.finishAt(
                places.place(message, to), time(message, "deadline", atMs, Stop.NO_DEADLINE))
            : null;
    return new TourAnswer.Asked(
        places.kind(message),
        places.origin(message, message.has("from") ? "from" : "origin"),
        stops,
        finish,
        atMs,
        message.has("probability") ? message.number("probability") : null);
  }

  private Stop named(JsonMessage stop, int index, JsonMessage trip, long atMs) {
    String name = "entry " + (index + 1) + " of stops";
    try {
      String id = stop.id("stop");
      name = "stop " + Limits.quote(id);
      double serviceS = stop.has("service_s") ? stop.number("service_s") : 0;
      StopDetails details = details(stop);
      return new Stop(
          id,
          details.isBreak() ? Stop.NOWHERE : places.place(stop, "place", trip),
          time(stop, "earliest", atMs, Stop.ANY_TIME),
          time(stop, "deadline", atMs, Stop.NO_DEADLINE),
          serviceS,
          stop.has("service_sd_s")
              ? stop.number("service_sd_s")
              : stop.has("service_s") && serviceS == 0 ? 0 : Double.NaN,
          stop.has("after") ? stop.ids("after") : List.of(),
          details);
    } catch (Rejection rejection) {
      throw new Rejection(rejection.reason(), name + ": " + rejection.detail());
    }
  }

  private static StopDetails details(JsonMessage stop) {
    boolean isBreak = stop.flag("break", false);
    if (isBreak && stop.has("place")) {
      throw stop.bad(Reason.BAD_FIELD, "place", "cannot go with a break, which is taken anywhere");
    }
    if (stop.has("data") && stop.object("data") == null) {
      throw stop.bad(Reason.BAD_FIELD, "data", "must be a JSON object");
    }
    JsonMessage door = isBreak ? null : stop.object("place");
    boolean inDegrees = door != null && door.has("lat") && door.has("lon");
    return new StopDetails(
        stop.has("customer") ? stop.id("customer") : "",
        door != null && inDegrees ? door.number("lat") : Double.NaN,
        door != null && inDegrees ? door.number("lon") : Double.NaN,
        isBreak,
        stop.has("notice_s") ? stop.number("notice_s") : StopDetails.USUAL_NOTICE_S,
        stop.has("data") ? stop.get("data").toString() : null);
  }

  private static long time(JsonMessage message, String field, long atMs, long none) {
    if (!message.has(field)) {
      return none;
    }
    if (message.time(field) - atMs > TelemetryParser.LONGEST_BUDGET.toMillis()) {
      throw message.bad(
          Reason.BAD_DURATION,
          field,
          "is more than " + TelemetryParser.LONGEST_BUDGET.toDays() + " days after at");
    }
    return message.time(field);
  }
}
