package io.phaseway.solver.internal.guide;

/** Something that a vehicle reported about one trip, already checked against the network. */
public sealed interface Event {
  /** When it was complete. */
  long atMs();

  /**
   * Announces a trip, or changes its destination or deadline.
   *
   * @param originNode the junction at which it starts; the end of {@code originEdge} if there is
   *     one
   * @param originEdge the edge that leads there, or -1
   * @param deadlineMs {@link Demand#NO_DEADLINE} if it has none
   * @param realDeadline false if the deadline was made from the outcome, as a replay's is
   */
  record Start(
      long atMs,
      int originNode,
      int originEdge,
      int destination,
      long deadlineMs,
      boolean realDeadline)
      implements Event {}

  /** An edge driven to its end. */
  record Traversal(int edge, long enteredMs, long exitedMs) implements Event {
    @Override
    public long atMs() {
      return exitedMs;
    }
  }

  /** The vehicle is on an edge. */
  record Progress(int edge, long enteredMs, long atMs) implements Event {}

  /** The start of a stop that is not traffic. */
  record Paused(long atMs) implements Event {}

  /** The end of such a stop. */
  record Resumed(long atMs) implements Event {}

  /** The vehicle cannot use an edge. */
  record Blocked(int edge, long atMs) implements Event {}

  /** The trip is given up or over. */
  record End(long atMs) implements Event {}
}
