package io.phaseway.network.internal.file;

import io.phaseway.network.internal.rules.VehicleKind;

/**
 * One vehicle's passage over one edge. Instants are milliseconds since 1970.
 *
 * @param pausedMs the part of the passage spent on a delivery or a break
 * @param fixIntervalMs for times worked out from GPS, how far apart the fixes around its junctions
 *     were; 0 for times that were measured
 * @param kind empty if it is that of the trip
 */
public record Traversal(
    String vehicle,
    String trip,
    String edge,
    long enteredMs,
    long exitedMs,
    long pausedMs,
    long fixIntervalMs,
    String kind) {
  /** A car's traversal whose time was measured. */
  public Traversal(
      String vehicle, String trip, String edge, long enteredMs, long exitedMs, long pausedMs) {
    this(vehicle, trip, edge, enteredMs, exitedMs, pausedMs, 0, VehicleKind.CAR.name());
  }

  public Traversal pausedFor(long ms) {
    return new Traversal(vehicle, trip, edge, enteredMs, exitedMs, ms, fixIntervalMs, kind);
  }

  /** The time that traffic took: from entry to exit, less the pauses. */
  public double trafficS() {
    return (exitedMs - enteredMs - pausedMs) / 1000.0;
  }
}
