package io.phaseway.streams.internal.intake;

import io.phaseway.solver.internal.guide.Event;
import org.jspecify.annotations.Nullable;

/**
 * A telemetry event that has passed every check on its own content.
 *
 * @param fingerprint equal for the events of a trip that are duplicates of each other
 * @param kind the name of the vehicle's kind; null if the event gives none
 * @param geojson whether a trip's announcement asks for routes as GeoJSON
 */
public record VehicleEvent(
    String vehicle,
    String trip,
    Event event,
    long fingerprint,
    @Nullable String kind,
    boolean geojson) {

  /** The time that the fingerprint holds. */
  public long ownMs() {
    return event instanceof Event.Traversal traversal ? traversal.enteredMs() : event.atMs();
  }
}
