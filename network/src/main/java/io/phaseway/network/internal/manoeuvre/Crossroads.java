package io.phaseway.network.internal.manoeuvre;

import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** A junction as a driver sees it who comes by one edge and leaves by another. */
final class Crossroads {
  private static final ManoeuvreTuning TUNING = ManoeuvreTuning.DEFAULT;

  private final Network network;
  private final EdgeCourses courses;
  private final int in;
  private final int out;
  private final double angle;

  /** The other edges that may be taken, U-turns aside. */
  private final int[] others;

  Crossroads(Network network, EdgeCourses courses, int in, int out) {
    this.network = network;
    this.courses = courses;
    this.in = in;
    this.out = out;
    angle = courses.angle(in, out);
    int[] found = new int[network.turnEnd(in) - network.turnStart(in)];
    int count = 0;
    for (int turn = network.turnStart(in); turn < network.turnEnd(in); turn++) {
      if (network.turnTo(turn) != out && !network.isUTurn(turn)) {
        found[count++] = network.turnTo(turn);
      }
    }
    others = Arrays.copyOf(found, count);
  }

  boolean turnsBack() {
    int turn = network.turn(in, out);
    return turn >= 0 && network.isUTurn(turn);
  }

  boolean hasChoice() {
    return others.length > 0;
  }

  /** Whether a driver who is told nothing goes this way. */
  boolean isObvious(boolean sameRoad) {
    if (Math.abs(angle) <= TUNING.ahead()) {
      for (int other : others) {
        double otherAngle = Math.abs(courses.angle(in, other));
        boolean lesser =
            isLesser(other)
                || (sameRoad
                    && !network.name(other).equals(network.name(out))
                    && otherAngle > Math.abs(angle));
        boolean mainRoad =
            courses.rank(other) <= courses.rank(in)
                && courses.rank(out) >= courses.rank(other) + TUNING.lowerRanks()
                && !courses.isLink(other);
        if ((mainRoad && !sameRoad)
            || (otherAngle <= TUNING.ahead()
                && !lesser
                && otherAngle < Math.abs(angle) + TUNING.straight())) {
          return false;
        }
      }
      return true;
    }
    // A bend: no other road meets it, or the road goes on under its name past lesser ones.
    return sameRoad ? Arrays.stream(others).allMatch(this::isLesser) : otherRoads().length == 0;
  }

  private boolean isLesser(int other) {
    return courses.rank(other) >= courses.rank(out) + TUNING.lowerRanks()
        || (courses.isLink(other) && !courses.isLink(out));
  }

  /** Whether this way and another both lead ahead. */
  boolean isFork() {
    return Math.abs(angle) <= TUNING.slight()
        && anglesAhead()
            .anyMatch(other -> Math.abs(other - angle) <= TUNING.slight() + TUNING.straight());
  }

  /** Which branch of a fork it is. */
  String branch() {
    boolean onLeft = anglesAhead().anyMatch(other -> other < angle);
    boolean onRight = anglesAhead().anyMatch(other -> other > angle);
    return onLeft == onRight ? "straight" : onLeft ? "slight right" : "slight left";
  }

  /**
   * Whether the road meets another at a T: nothing lies ahead, and a road lies to the other side.
   */
  boolean endsRoad() {
    if (!(Math.abs(angle) > TUNING.slight())) {
      return false;
    }
    boolean opposite = false;
    for (double other : otherRoads()) {
      if (Math.abs(other) <= TUNING.slight()) {
        return false;
      }
      opposite |= other * angle < 0;
    }
    return opposite;
  }

  /** Toward which side a ramp joins a fast road's traffic; null if there is none to join. */
  @Nullable String mergeSide() {
    int node = network.to(in);
    for (int k = network.inStart(node); k < network.inEnd(node); k++) {
      int main = network.inEdge(k);
      if (main != in
          && !courses.isLink(main)
          && Math.abs(courses.angle(main, out)) <= TUNING.ahead()
          && Math.abs(angle) <= TUNING.slight()) {
        return EdgeCourses.change(courses.endBearing(main), courses.endBearing(in)) < 0
            ? "slight left"
            : "slight right";
      }
    }
    return null;
  }

  private DoubleStream anglesAhead() {
    return Arrays.stream(others)
        .mapToDouble(other -> courses.angle(in, other))
        .filter(other -> Math.abs(other) <= TUNING.ahead());
  }

  /** The angles of all other roads that meet here, whether or not they may be entered. */
  private double[] otherRoads() {
    int node = network.to(in);
    double[] angles =
        new double
            [network.outEnd(node)
                - network.outStart(node)
                + network.inEnd(node)
                - network.inStart(node)];
    int count = 0;
    for (int k = network.outStart(node); k < network.outEnd(node); k++) {
      int edge = network.outEdge(k);
      if (edge != out && (isElsewhere(network.to(edge)) || mayEnter(edge))) {
        angles[count++] = courses.angle(in, edge);
      }
    }
    for (int k = network.inStart(node); k < network.inEnd(node); k++) {
      int edge = network.inEdge(k);
      if (isElsewhere(network.from(edge))) {
        angles[count++] =
            EdgeCourses.change(courses.endBearing(in), courses.endBearing(edge) + 180);
      }
    }
    return Arrays.copyOf(angles, count);
  }

  private boolean mayEnter(int edge) {
    int turn = network.turn(in, edge);
    return turn >= 0 && !network.isUTurn(turn);
  }

  /** Whether a junction is neither the one that the driver comes from nor the next. */
  private boolean isElsewhere(int node) {
    return node != network.from(in) && node != network.to(out);
  }
}
