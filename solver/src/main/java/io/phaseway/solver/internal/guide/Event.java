package io.phaseway.solver.internal.guide;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.match.Fix;
import io.phaseway.solver.internal.tour.StopList;
import org.jspecify.annotations.Nullable;

/**
 * Something that a vehicle or its office reported about one trip, already checked against the
 * network.
 */
public sealed interface Event {
  /** When it was complete. */
  long atMs();

  /** The same event on a clock that is so much ahead. An office's events stay as they are. */
  default Event shifted(long byMs) {
    return this;
  }

  /** An event that puts the vehicle on an edge. */
  sealed interface OnEdge extends Event {
    int edge();

    long enteredMs();

    /** How far along the edge the vehicle has got; NaN if that is not known. */
    double fraction();

    @Override
    OnEdge shifted(long byMs);
  }

  /**
   * Announces a trip, or changes its destination or deadline.
   *
   * @param origin null to go on from where the vehicle is
   * @param destination null to keep the trip's destination
   * @param deadlineMs {@link Demand#NO_DEADLINE} if it has none
   * @param realDeadline false if the deadline was made from the outcome, as a replay's is
   */
  record Start(
      long atMs,
      @Nullable Waypoint origin,
      @Nullable Waypoint destination,
      long deadlineMs,
      boolean realDeadline,
      @Nullable StopList stops)
      implements Event {

    /** One that lists no stops: a tour keeps those that it has. */
    public Start(
        long atMs,
        @Nullable Waypoint origin,
        @Nullable Waypoint destination,
        long deadlineMs,
        boolean realDeadline) {
      this(atMs, origin, destination, deadlineMs, realDeadline, null);
    }

    /** A trip between two junctions, with a real deadline. */
    public static Start between(long atMs, int origin, int destination, long deadlineMs) {
      return new Start(
          atMs, Waypoint.junction(origin), Waypoint.junction(destination), deadlineMs, true);
    }

    public Start from(@Nullable Waypoint place) {
      return new Start(atMs, place, destination, deadlineMs, realDeadline, stops);
    }
  }

  /** A GPS fix of the vehicle. */
  record Located(Fix fix) implements Event {
    @Override
    public long atMs() {
      return fix.atMs();
    }
  }

  /**
   * An edge driven to its end.
   *
   * @param fixIntervalMs for times worked out from GPS, how far apart the fixes were; otherwise 0
   */
  record Traversal(int edge, long enteredMs, long exitedMs, long fixIntervalMs) implements OnEdge {
    public Traversal(int edge, long enteredMs, long exitedMs) {
      this(edge, enteredMs, exitedMs, 0);
    }

    @Override
    public long atMs() {
      return exitedMs;
    }

    @Override
    public double fraction() {
      return 1;
    }

    @Override
    public Traversal shifted(long byMs) {
      return new Traversal(edge, enteredMs + byMs, exitedMs + byMs, fixIntervalMs);
    }
  }

  /** The vehicle is on an edge. */
  record Progress(int edge, long enteredMs, long atMs, double fraction) implements OnEdge {
    /** Somewhere on it. */
    public Progress(int edge, long enteredMs, long atMs) {
      this(edge, enteredMs, atMs, Double.NaN);
    }

    @Override
    public Progress shifted(long byMs) {
      return new Progress(edge, enteredMs + byMs, atMs + byMs, fraction);
    }
  }

  /**
   * The start of a stop that is not traffic.
   *
   * @param untilMs when the driver means to go on; {@code atMs} if that was not said
   */
  record Paused(long atMs, long untilMs) implements Event {
    public Paused(long atMs) {
      this(atMs, atMs);
    }

    @Override
    public Paused shifted(long byMs) {
      return new Paused(atMs + byMs, untilMs + byMs);
    }
  }

  /** The end of such a stop. */
  record Resumed(long atMs) implements Event {
    @Override
    public Resumed shifted(long byMs) {
      return new Resumed(atMs + byMs);
    }
  }

  /** The vehicle cannot use an edge. */
  record Blocked(int edge, long atMs) implements Event {
    @Override
    public Blocked shifted(long byMs) {
      return new Blocked(edge, atMs + byMs);
    }
  }

  /** The driver's word on a tour's stop: it is served, skipped, or ahead again. */
  record StopReport(String stop, StopStatus status, long atMs) implements Event {
    @Override
    public StopReport shifted(long byMs) {
      return new StopReport(stop, status, atMs + byMs);
    }
  }

  /** The trip is given up or over. */
  record End(long atMs) implements Event {}
}
