package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import java.util.function.Consumer;

/** Applies one event to a trip's position, goal and driving record. */
final class Movement {
  private Movement() {}

  /** Returns the stage to which the event takes a trip that is under way. */
  static Trip.Stage apply(Trip trip, Event event, PhGraph graph, Consumer<Lesson> lessons) {
    boolean arrived = false;
    if (event instanceof Event.Traversal traversal) {
      arrived = traverse(trip, traversal, graph, lessons);
    } else if (event instanceof Event.Progress progress) {
      arrived = progress(trip, progress, graph, lessons);
    } else if (event instanceof Event.Start start) {
      arrived = announce(trip, start, lessons);
    } else if (event instanceof Event.Blocked blocked) {
      trip.blocks.add(blocked);
    } else if (event instanceof Event.End) {
      return event.atMs() >= trip.announcedMs ? Trip.Stage.ENDED : Trip.Stage.UNDER_WAY;
    } else {
      trip.driving.pauses.mark(event.atMs(), event instanceof Event.Resumed);
      trip.told.promiseAnew(false);
    }
    return arrived ? Trip.Stage.ARRIVED : Trip.Stage.UNDER_WAY;
  }

  private static boolean announce(Trip trip, Event.Start start, Consumer<Lesson> lessons) {
    if (start.atMs() <= trip.announcedMs) {
      return false;
    }
    Position position = trip.position;
    // A change of plan often repeats the first origin, which the vehicle has long left.
    boolean nothingNew =
        trip.underWay()
            && position.node >= 0
            && start.originEdge() < 0
            && (start.originNode() == position.node || start.originNode() == trip.origin);
    boolean repeatsEdge =
        trip.underWay()
            && position.node >= 0
            && start.originEdge() >= 0
            && (start.originEdge() == position.edge || start.originNode() == trip.origin);
    if (!nothingNew && !repeatsEdge && !position.movedSince(start.atMs())) {
      position.start(start);
      if (!trip.underWay()) {
        trip.driving.finish(lessons);
      }
    }
    trip.origin = trip.underWay() ? trip.origin : start.originNode();
    trip.stage = Trip.Stage.UNDER_WAY;
    trip.announcedMs = start.atMs();
    trip.destination = start.destination();
    trip.deadlineMs = start.deadlineMs();
    trip.course.reset();
    trip.told.promiseAnew(start.realDeadline() && start.deadlineMs() > start.atMs());
    return position.node == trip.destination && !position.onEdge;
  }

  private static boolean traverse(
      Trip trip, Event.Traversal traversal, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    int edge = traversal.edge();
    trip.driving.traversed(graph, traversal, lessons);
    boolean newer = trip.position.precedes(traversal, network);
    if (newer) {
      enter(trip, edge);
      trip.blocks.passed(edge);
      trip.position.set(network.to(edge), edge, false, traversal.enteredMs(), traversal.exitedMs());
    }
    boolean reaches =
        network.to(edge) == trip.destination && (newer || traversal.exitedMs() > trip.announcedMs);
    return reaches || (newer && leavesDestination(trip, network, edge, traversal.enteredMs()));
  }

  private static boolean progress(
      Trip trip, Event.Progress progress, PhGraph graph, Consumer<Lesson> lessons) {
    Network network = graph.network();
    if (!trip.position.precedes(progress, network)) {
      return false;
    }
    trip.driving.progressed(graph, progress, lessons);
    enter(trip, progress.edge());
    trip.position.set(
        network.to(progress.edge()), progress.edge(), true, progress.enteredMs(), progress.atMs());
    return leavesDestination(trip, network, progress.edge(), progress.enteredMs());
  }

  private static void enter(Trip trip, int edge) {
    if (!trip.position.onEdge || trip.position.edge != edge) {
      trip.told.entered(edge);
    }
  }

  /** The report of reaching the destination was lost, but the vehicle is seen leaving it. */
  private static boolean leavesDestination(Trip trip, Network network, int edge, long enteredMs) {
    return network.from(edge) == trip.destination && enteredMs > trip.announcedMs;
  }
}
