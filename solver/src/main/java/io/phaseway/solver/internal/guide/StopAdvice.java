package io.phaseway.solver.internal.guide;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.text.IsoTimes;
import io.phaseway.solver.internal.tour.Stop;
import java.util.function.DoubleUnaryOperator;
import org.jspecify.annotations.Nullable;

/** One stop of a tour, in advice and in answers. A field that does not apply is null. */
@JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StopAdvice(
    String stop,
    String status,
    @Nullable Double onTimeProbability,
    Advice.@Nullable Arrival arrival,
    @Nullable String arrivedAt,
    @Nullable String earliest,
    @Nullable String deadline,
    @Nullable String node,
    @Nullable Double lat,
    @Nullable Double lon) {

  /** What the office said of a stop, with nothing yet of how it goes. */
  public static StopAdvice of(Stop stop, StopStatus status, Network network) {
    Waypoint place = stop.place();
    Advice.SnappedPoint point = Advice.SnappedPoint.of(network, place, -1);
    return new StopAdvice(
        stop.id(),
        status.label(),
        null,
        null,
        null,
        stop.earliestMs() == Stop.ANY_TIME ? null : IsoTimes.text(stop.earliestMs()),
        stop.hasDeadline() ? IsoTimes.text(stop.deadlineMs()) : null,
        place.isJunction() ? network.nodeId(place.node()) : null,
        point == null ? null : point.lat(),
        point == null ? null : point.lon());
  }

  /** The chance is NaN without a deadline. */
  public StopAdvice expecting(double chance, Advice.@Nullable Arrival expected) {
    return new StopAdvice(
        stop, status, Advice.chance(chance), expected, null, earliest, deadline, node, lat, lon);
  }

  StopAdvice reached(long atMs, long deadlineMs) {
    return new StopAdvice(
        stop,
        status,
        deadline == null ? null : Advice.chance(atMs <= deadlineMs ? 1 : 0),
        null,
        IsoTimes.text(atMs),
        earliest,
        deadline,
        node,
        lat,
        lon);
  }

  /** The quantiles of a time that counts from an instant. */
  public static Advice.Arrival arrival(long fromMs, DoubleUnaryOperator quantileS) {
    return new Advice.Arrival(
        after(fromMs, quantileS.applyAsDouble(0.1)),
        after(fromMs, quantileS.applyAsDouble(0.5)),
        after(fromMs, quantileS.applyAsDouble(0.9)));
  }

  public static String after(long fromMs, double seconds) {
    return IsoTimes.text(fromMs + Math.round(1000 * seconds));
  }
}
