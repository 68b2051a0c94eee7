package io.phaseway.simulators.internal.traffic;

/**
 * A car of the background traffic. It turns at random, preferring major roads, and parks after a
 * while.
 */
final class Car {
  final long id;
  final boolean reports;
  final double slowness;
  double leftM;
  int next = -1;
  long enteredMs;
  long readyMs;
  long reportedMs;

  /** Since when it has been first in line before a full edge, or 0. */
  long blockedMs;

  Car(long id, boolean reports, double slowness, double leftM) {
    this.id = id;
    this.reports = reports;
    this.slowness = slowness;
    this.leftM = leftM;
  }
}
