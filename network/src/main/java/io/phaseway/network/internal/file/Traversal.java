package io.phaseway.network.internal.file;

/**
 * One vehicle's passage over one edge. Instants are milliseconds since 1970.
 *
 * @param pausedMs the part of the passage spent on a delivery or a break
 */
public record Traversal(
    String vehicle, String trip, String edge, long enteredMs, long exitedMs, long pausedMs) {
  /** The time that traffic took: from entry to exit, less the pauses. */
  public double trafficS() {
    return (exitedMs - enteredMs - pausedMs) / 1000.0;
  }
}
