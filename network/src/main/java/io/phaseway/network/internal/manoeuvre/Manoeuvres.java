package io.phaseway.network.internal.manoeuvre;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.graph.Structure;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the manoeuvres along a path. A junction at which the driver only follows the road has none.
 */
public final class Manoeuvres {
  private static final ManoeuvreTuning TUNING = ManoeuvreTuning.DEFAULT;

  private final Network network;
  private final EdgeCourses courses;
  private final RoadPath path;
  private final int[] edges;

  /** The next junction to look at, as the ordinal of the edge after it. */
  private int ordinal = 1;

  /** The last name that the driver has seen, so that a nameless bridge does not rename a road. */
  private String name;

  public Manoeuvres(Network network, RoadPath path) {
    this.network = network;
    this.path = path;
    courses = EdgeCourses.of(network);
    edges = path.edges();
    name = network.name(edges[0]);
  }

  /** Every manoeuvre, from the departure to the arrival. */
  public List<Manoeuvre> all() {
    List<Manoeuvre> all =
        new ArrayList<>(List.of(new Manoeuvre(0, Manoeuvre.DEPART, null, 0, edges[0])));
    do {
      all.add(next());
    } while (all.get(all.size() - 1).index() < edges.length);
    return all;
  }

  /** The next manoeuvre after those given so far; at last, the arrival. */
  public Manoeuvre next() {
    while (ordinal < edges.length) {
      Manoeuvre found = at(ordinal++);
      String now = network.name(edges[ordinal - 1]);
      name = now.isEmpty() && found == null ? name : now;
      if (found != null) {
        return found;
      }
    }
    return new Manoeuvre(edges.length, Manoeuvre.ARRIVE, null, 0, path.last());
  }

  /** From the path's start. */
  public double distanceM(Manoeuvre manoeuvre) {
    double metres = 0;
    for (int k = 0; k < manoeuvre.index(); k++) {
      metres += path.share(k) * courses.lengthM(edges[k]);
    }
    return metres;
  }

  private @Nullable Manoeuvre at(int k) {
    int in = edges[k - 1];
    int out = edges[k];
    if (network.isFerry(in) != network.isFerry(out)) {
      return new Manoeuvre(k, "notification", direction(courses.angle(in, out)), 0, out);
    }
    if (isRoundabout(out)) {
      return isRoundabout(in) ? null : roundabout(k);
    }
    Crossroads junction = new Crossroads(network, courses, in, out);
    if (isRoundabout(in)) {
      return new Manoeuvre(k, "exit roundabout", direction(courses.angle(in, out)), 0, out);
    }
    if (junction.turnsBack()) {
      return new Manoeuvre(k, "continue", "uturn", 0, out);
    }
    Manoeuvre ramp = ramp(k, junction);
    if (ramp != null) {
      return ramp;
    }
    double angle = courses.angle(in, out);
    boolean sameRoad = !name.isEmpty() && name.equals(network.name(out));
    if (junction.isObvious(sameRoad)) {
      return sameRoad || network.name(out).isEmpty()
          ? null
          : new Manoeuvre(k, "new name", direction(angle), 0, out);
    }
    if (junction.isFork()) {
      return new Manoeuvre(k, "fork", junction.branch(), 0, out);
    }
    if (crossesMedian(k)) {
      return new Manoeuvre(k, "continue", "uturn", 0, edges[ordinal++]);
    }
    if (junction.endsRoad()) {
      return new Manoeuvre(k, "end of road", angle < 0 ? "left" : "right", 0, out);
    }
    return new Manoeuvre(k, sameRoad ? "continue" : "turn", direction(angle), 0, out);
  }

  /** Takes in the whole circle and the turn off it. A path that ends on the circle has no exit. */
  private Manoeuvre roundabout(int k) {
    String entry = direction(courses.angle(edges[k - 1], edges[k]));
    int exits = 0;
    for (; ordinal < edges.length; ordinal++) {
      int circle = edges[ordinal - 1];
      boolean leaves = !isRoundabout(edges[ordinal]);
      if (leaves
          || IntStream.range(network.turnStart(circle), network.turnEnd(circle))
              .anyMatch(turn -> !isRoundabout(network.turnTo(turn)))) {
        exits++;
      }
      if (leaves) {
        return new Manoeuvre(k, "roundabout", entry, exits, edges[ordinal++]);
      }
    }
    return new Manoeuvre(k, "roundabout", entry, 0, path.last());
  }

  private @Nullable Manoeuvre ramp(int k, Crossroads junction) {
    int in = edges[k - 1];
    int out = edges[k];
    if (courses.isLink(out) && !courses.isLink(in) && junction.hasChoice()) {
      if (courses.isFast(in)) {
        return new Manoeuvre(
            k,
            "off ramp",
            junction.isFork() ? junction.branch() : direction(courses.angle(in, out)),
            0,
            out);
      }
      return courses.isFast(out)
          ? new Manoeuvre(k, "on ramp", direction(courses.angle(in, out)), 0, out)
          : null;
    }
    String side =
        courses.isLink(in) && !courses.isLink(out) && courses.isFast(out)
            ? junction.mergeSide()
            : null;
    return side == null ? null : new Manoeuvre(k, "merge", side, 0, out);
  }

  private boolean crossesMedian(int k) {
    if (k + 1 == edges.length || courses.lengthM(edges[k]) > TUNING.medianM() || name.isEmpty()) {
      return false;
    }
    return name.equals(network.name(edges[k + 1]))
        && !isRoundabout(edges[k + 1])
        && Math.abs(courses.angle(edges[k - 1], edges[k + 1])) > 180 - TUNING.ahead();
  }

  private boolean isRoundabout(int edge) {
    return network.structure(edge) == Structure.ROUNDABOUT;
  }

  private static String direction(double angle) {
    double size = Math.abs(angle);
    if (size <= TUNING.straight() || Double.isNaN(size)) {
      return "straight";
    }
    return (size <= TUNING.slight() ? "slight " : size >= TUNING.sharp() ? "sharp " : "")
        + (angle < 0 ? "left" : "right");
  }
}
