package io.phaseway.solver.internal.guide;

import java.util.concurrent.Executor;
import java.util.function.Consumer;

/**
 * Where the work is done that grows with a tour's length. Each executor takes its tasks in turn.
 *
 * @param searches for the best order, which takes seconds and must not hold up a forecast
 * @param onResult is told, on the worker's thread, of a trip that should now be reviewed
 */
public record TourWorkers(Executor forecasts, Executor searches, Consumer<Trip> onResult) {
  /** All on the caller's thread, so that each event's advice is complete. */
  public static final TourWorkers DIRECT =
      new TourWorkers(Runnable::run, Runnable::run, trip -> {});
}
