package io.phaseway.solver.internal.forecast;

/**
 * The first three moments of a drive's time under the PH-graph, each edge at the level of the
 * moment at which it is expected to be reached.
 *
 * @param third the third central moment
 */
public record RouteMoments(double meanS, double variance, double third) {
  public static RouteMoments of(Drive drive) {
    return MomentSum.of(drive, drive.route().length).moments();
  }
}
