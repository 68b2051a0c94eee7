package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.forecast.Tracker;
import io.phaseway.solver.internal.policy.Demand;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * One trip's state, changed only by a {@link Guide} and on one thread at a time. Keep the object
 * between events: its encoding holds all that must survive a crash, but not the present route or
 * the demand, which are worked out again.
 */
public final class Trip {
  private static final int FORMAT = 1;

  /** The stages of a trip. The names are stored. */
  enum Stage {
    UNANNOUNCED,
    UNDER_WAY,
    ARRIVED,
    ENDED,
    EXPIRED
  }

  private final String vehicle;
  private final String id;
  final Position position = new Position();
  final Driving driving;
  final Blocks blocks = new Blocks();
  final LastAdvice told = new LastAdvice();
  final Course course = new Course();
  Stage stage = Stage.UNANNOUNCED;
  int origin = -1;
  int destination = -1;
  long deadlineMs = Demand.NO_DEADLINE;
  long announcedMs = Long.MIN_VALUE;

  /** The time of the newest event, on the vehicle's clock. */
  long eventMs = Long.MIN_VALUE;

  /** The fleet time at which the vehicle was last heard. */
  long heardMs;

  /** How long it had been silent when it was last given advice. */
  long silenceAdvisedMs;

  public Trip(String vehicle, String id) {
    this.vehicle = vehicle;
    this.id = id;
    driving = new Driving(vehicle);
  }

  public String vehicle() {
    return vehicle;
  }

  public String id() {
    return id;
  }

  public boolean underWay() {
    return stage == Stage.UNDER_WAY;
  }

  /** Whether a {@code trip} event has been seen; only then is there advice. */
  public boolean announced() {
    return stage != Stage.UNANNOUNCED;
  }

  /** The time of its newest {@code trip} event. */
  public long announcedMs() {
    return announcedMs;
  }

  public int destination() {
    return destination;
  }

  public long deadlineMs() {
    return deadlineMs;
  }

  /** When the vehicle entered the edge that it is on; null if it was last seen at a junction. */
  public @Nullable Long enteredMs() {
    return position.onEdge ? position.enteredMs : null;
  }

  /**
   * The number of its latest advice. While this stays the same, a review has changed nothing that
   * must be stored.
   */
  public long seq() {
    return told.seq;
  }

  /** Whether the route that it was last given enters a closed edge. */
  public boolean runsInto(Conditions conditions) {
    return course.plan != null && Arrays.stream(course.plan.route()).anyMatch(conditions::closed);
  }

  /** What it has shown so far. */
  public Tracker tracker() {
    return driving.tracker();
  }

  /**
   * The policy that it needs, or null. The same object until the solver should hear of it again.
   */
  public @Nullable Demand demand() {
    return underWay() ? course.demand : null;
  }

  public byte[] encode(Network network) {
    ByteWriter out = new ByteWriter(FORMAT).text(vehicle).text(id).text(stage.name());
    out.node(network, origin);
    out.node(network, destination);
    out.whole(deadlineMs).whole(announcedMs).whole(eventMs).whole(heardMs).count(silenceAdvisedMs);
    position.write(out, network);
    driving.write(out, network);
    blocks.write(out, network);
    told.write(out, network);
    return out.toBytes();
  }

  public static Trip decode(Network network, byte[] bytes) {
    ByteReader in = new ByteReader(bytes, FORMAT, "a trip");
    Trip trip = new Trip(in.text(), in.text());
    trip.stage = Stage.valueOf(in.text());
    trip.origin = in.node(network);
    trip.destination = in.node(network);
    trip.deadlineMs = in.whole();
    trip.announcedMs = in.whole();
    trip.eventMs = in.whole();
    trip.heardMs = in.whole();
    trip.silenceAdvisedMs = in.longCount();
    trip.position.read(in, network);
    trip.driving.read(in, network);
    trip.blocks.read(in, network);
    trip.told.read(in, network);
    return trip;
  }
}
