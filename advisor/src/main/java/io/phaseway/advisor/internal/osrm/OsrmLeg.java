package io.phaseway.advisor.internal.osrm;

import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.solver.internal.forecast.Forecast;

/** The way between two waypoints, and its time for a vehicle that sets off at {@code atMs}. */
record OsrmLeg(RoadPath path, Forecast forecast, long atMs) {
  /** When the vehicle is expected at its end. */
  long endMs() {
    return atMs + Math.round(1000 * forecast.meanS());
  }
}
