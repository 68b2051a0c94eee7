package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.conditions.Site;
import io.phaseway.solver.internal.plan.HazardPlanner;
import io.phaseway.solver.internal.plan.PathPlanner;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.policy.Demand;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The rules of a trip. One guide serves any number of trips and threads.
 *
 * <pre>
 * UNANNOUNCED ─trip─► UNDER_WAY ─► ARRIVED, ENDED or EXPIRED ─newer trip─► UNDER_WAY
 * </pre>
 *
 * <p>Traversals teach the model at every stage; only a trip under way gets advice.
 */
public final class Guide {
  /** A trip that nobody announced is taken to be over after this much silence. */
  private static final long UNANNOUNCED_OVER_MS = 600_000;

  private static final long LEAST_SILENCE_MS = 30_000;
  private static final long LONGEST_REMINDER_MS = 600_000;

  private final PathPlanner paths = new PathPlanner();
  private final HazardPlanner hazards = new HazardPlanner(paths);
  private final long expiryMs;

  /** Takes what a guide yields, in order. */
  public interface Listener {
    /** The plan is null unless the status is {@code en_route}. */
    void advice(Advice advice, @Nullable Plan plan);

    void lesson(Lesson lesson);
  }

  /** A guide that gives up on a trip after two hours of silence. */
  public Guide() {
    this(Duration.ofHours(2));
  }

  public Guide(Duration expiry) {
    expiryMs = expiry.toMillis();
  }

  /** Takes an accepted event. A trip under way gets exactly one advice for it. */
  public void onEvent(Trip trip, Event event, Situation situation, Listener listener) {
    trip.eventMs = Math.max(trip.eventMs, event.atMs());
    trip.heardMs = Math.max(event.atMs(), situation.fleetTimeMs());
    trip.silenceAdvisedMs = 0;
    Trip.Stage outcome = Movement.apply(trip, event, situation.graph(), listener::lesson);
    if (!trip.underWay()) {
      if (outcome == Trip.Stage.ENDED) {
        trip.driving.finish(listener::lesson);
      }
    } else if (outcome == Trip.Stage.UNDER_WAY) {
      tell(
          trip,
          trip.course.replan(trip, situation, trip.eventMs, paths, hazards),
          trip.eventMs,
          situation,
          listener);
    } else {
      finish(
          trip,
          outcome,
          outcome == Trip.Stage.ARRIVED ? Math.max(event.atMs(), trip.announcedMs) : trip.eventMs,
          situation,
          listener);
    }
  }

  /**
   * Looks at a trip between its events, and gives advice if news or silence calls for it. Costs
   * next to nothing while nothing has changed. Call it at least once after decoding a trip.
   *
   * @return true once the trip has been silent for the expiry time and can be forgotten
   */
  public boolean review(Trip trip, Situation situation, Listener listener) {
    long silenceMs = Math.max(0, situation.fleetTimeMs() - trip.heardMs);
    if (!trip.underWay()) {
      if (silenceMs >= Math.min(expiryMs, UNANNOUNCED_OVER_MS)) {
        trip.driving.finish(listener::lesson);
      }
      return silenceMs >= expiryMs;
    }
    // On the vehicle's own clock, so that one that is set wrong still keeps its budget.
    long atMs = trip.eventMs + silenceMs;
    if (silenceMs >= expiryMs) {
      finish(trip, Trip.Stage.EXPIRED, atMs, situation, listener);
      trip.heardMs = situation.fleetTimeMs();
      return false;
    }
    boolean waiting = trip.told.waiting();
    atMs = waiting ? waitedUntilMs(trip, situation, atMs) : atMs;
    boolean overdue =
        waiting ? recheckDue(trip, atMs) : overdue(trip, situation.graph(), silenceMs);
    if (overdue || trip.course.outdated(trip, situation, atMs)) {
      // Until it is overdue, a vehicle last seen at a junction is driving on, not losing time
      // there.
      long plannedMs = overdue || waiting || trip.position.onEdge ? atMs : trip.told.atMs;
      trip.course.farPart.forget();
      Plan plan = trip.course.replan(trip, situation, plannedMs, paths, hazards);
      if (overdue || trip.told.isNews(plan)) {
        trip.silenceAdvisedMs = overdue ? silenceMs : trip.silenceAdvisedMs;
        tell(trip, plan, plannedMs, situation, listener);
      }
    }
    return false;
  }

  /**
   * An announced trip's latest advice, worked out again: for a trip just decoded. Null if it has
   * had none.
   */
  public @Nullable Advice latest(Trip trip, Situation situation) {
    if (!trip.announced()) {
      return null;
    }
    Plan plan =
        trip.underWay()
            ? trip.course.replan(trip, situation, trip.told.atMs, paths, hazards)
            : null;
    return advice(trip, plan, situation.graph().network());
  }

  /** A vehicle has waited at least until the site's newest report, even if fleet time lags that. */
  private long waitedUntilMs(Trip trip, Situation situation, long atMs) {
    Site site = situation.conditions().hazards().sites().get(trip.position.node);
    long reportedMs = site == null || site.stateAtMs() - atMs > expiryMs ? atMs : site.stateAtMs();
    return Math.max(trip.told.atMs, Math.max(atMs, reportedMs));
  }

  private static boolean recheckDue(Trip trip, long atMs) {
    Plan plan = trip.course.plan;
    return plan != null && plan.waits() && atMs - trip.told.atMs >= 1000 * plan.waitS();
  }

  /** Reminders come further apart as the silence grows. */
  private static boolean overdue(Trip trip, PhGraph graph, long silenceMs) {
    Plan plan = trip.course.plan;
    if (silenceMs < LEAST_SILENCE_MS || plan == null) {
      return false;
    }
    if (trip.silenceAdvisedMs > 0) {
      return silenceMs - trip.silenceAdvisedMs
          >= Math.max(LEAST_SILENCE_MS, Math.min(LONGEST_REMINDER_MS, trip.silenceAdvisedMs / 2));
    }
    int edge =
        trip.position.onEdge || plan.route().length == 0 ? trip.position.edge : plan.route()[0];
    return silenceMs >= 2000 * graph.meanS(edge, trip.eventMs);
  }

  private static void finish(
      Trip trip, Trip.Stage stage, long atMs, Situation situation, Listener listener) {
    trip.stage = stage;
    boolean arrived = stage == Trip.Stage.ARRIVED;
    if (!Double.isNaN(trip.told.promised) && (arrived || trip.position.atMs > trip.deadlineMs)) {
      listener.lesson(
          new Lesson.Promise(atMs, trip.told.promised, arrived && atMs <= trip.deadlineMs));
    }
    trip.told.promiseAnew(false);
    trip.driving.finish(listener::lesson);
    trip.course.reset();
    tell(trip, null, atMs, situation, listener);
  }

  private static void tell(
      Trip trip, @Nullable Plan plan, long atMs, Situation situation, Listener listener) {
    trip.told.record(plan, atMs);
    listener.advice(advice(trip, plan, situation.graph().network()), plan);
  }

  private static Advice advice(Trip trip, @Nullable Plan plan, Network network) {
    boolean arrived = trip.stage == Trip.Stage.ARRIVED;
    boolean passed = arrived && trip.position.node != trip.destination;
    Advice.Header header =
        new Advice.Header(
            trip.vehicle(),
            trip.id(),
            trip.told.seq,
            trip.told.atMs,
            network,
            passed ? trip.destination : trip.position.node,
            passed ? -1 : trip.position.edge);
    if (plan != null) {
      return header.enRoute(plan);
    }
    double missed = trip.deadlineMs == Demand.NO_DEADLINE ? Double.NaN : 0;
    return switch (trip.stage) {
      case ARRIVED ->
          header.closing(
              Advice.ARRIVED, null, trip.told.atMs <= trip.deadlineMs ? 1 - missed : missed);
      case ENDED -> header.closing(Advice.ENDED, null, Double.NaN);
      case EXPIRED -> header.closing(Advice.ENDED, "expired", Double.NaN);
      default -> header.closing(Advice.UNREACHABLE, trip.course.noWay, missed);
    };
  }
}
