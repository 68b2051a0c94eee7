package io.phaseway.solver.internal.guide;

import static io.phaseway.solver.internal.guide.TripTuning.TUNING;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.plan.Plan;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** What a vehicle has been told, as far as is needed to know news, and whether it has obeyed. */
final class LastAdvice {

  long seq;
  long atMs;

  /** When a vehicle that was told to wait is to be told again. */
  long recheckMs;

  /** The chance given before the first edge; NaN once the trip cannot count as a promise. */
  double promised = Double.NaN;

  private boolean promiseOpen;
  private boolean reachable;
  private boolean fromPolicy;
  private boolean waiting;
  private int routeHash;
  private double probability = Double.NaN;
  private int nextEdge = -1;

  /** What was said earlier about the same junction, which a driver may already have acted on. */
  private int earlierEdge = -1;

  private int edgeAfter = -1;

  /** Edges entered as advised, and others. */
  private int obeyed;

  private int strayed;

  /** The advice that follows, up to the first edge, is the trip's promise if {@code counts}. */
  void promiseAnew(boolean counts) {
    promiseOpen = counts;
    promised = Double.NaN;
  }

  /** Whether the vehicle has kept to the advice on nearly all edges. GPS mistakes a few. */
  boolean followed() {
    return obeyed > 0 && !hasStrayed();
  }

  boolean hasStrayed() {
    return strayed > TUNING.strayedShare() * obeyed;
  }

  boolean wasAdvised() {
    return obeyed + strayed > 0;
  }

  /**
   * What the trip has shown so far. Edges weigh so that both counts are equal at the line of {@link
   * #followed}.
   */
  Adherence adherence() {
    return new Adherence(
        obeyed / TUNING.telling(), strayed / TUNING.strayedShare() / TUNING.telling());
  }

  /** What it counts for once it is over. */
  Adherence asOneTrip() {
    return wasAdvised() ? new Adherence(followed() ? 1 : 0, followed() ? 0 : 1) : Adherence.UNKNOWN;
  }

  /** The vehicle has entered an edge or, given -1, has gone on along the same one. */
  void moved(int edge) {
    promiseOpen = false;
    if (edge < 0) {
      return;
    }
    boolean advised = edge == nextEdge || edge == earlierEdge;
    obeyed += advised ? 1 : 0;
    strayed += advised || nextEdge < 0 ? 0 : 1;
    nextEdge = edge == nextEdge ? edgeAfter : -1;
    earlierEdge = -1;
    edgeAfter = -1;
  }

  boolean waiting() {
    return waiting;
  }

  void forgetRoute() {
    routeHash = 0;
  }

  boolean isNews(@Nullable Plan plan) {
    if (plan == null || !plan.reachable() || !reachable) {
      return (plan != null && plan.reachable()) != reachable;
    }
    return routeHash != Arrays.hashCode(plan.route())
        || plan.waits() != waiting
        || (plan.fromPolicy() && !fromPolicy)
        || Math.abs(plan.probability() - probability) >= TUNING.newsworthy();
  }

  void record(@Nullable Plan plan, long instantMs) {
    int[] route = plan == null ? new int[0] : plan.route();
    int next = route.length > 0 ? route[0] : -1;
    seq++;
    atMs = instantMs;
    reachable = plan != null && plan.reachable();
    recheckMs = instantMs + (plan == null ? 0 : Math.round(1000 * plan.waitS()));
    fromPolicy = plan != null && plan.fromPolicy();
    waiting = plan != null && plan.waits();
    routeHash = Arrays.hashCode(route);
    probability = plan == null || !reachable ? Double.NaN : plan.probability();
    promised = promiseOpen ? probability : promised;
    earlierEdge = next == nextEdge ? earlierEdge : nextEdge;
    nextEdge = next;
    edgeAfter = route.length > 1 ? route[1] : -1;
  }

  void write(ByteWriter out, Network network) {
    out.count(seq)
        .whole(atMs)
        .real(promised)
        .real(probability)
        .count(Integer.toUnsignedLong(routeHash));
    out.flag(promiseOpen).flag(reachable).flag(fromPolicy).flag(waiting);
    out.edge(network, nextEdge);
    out.edge(network, earlierEdge).count(recheckMs - atMs).count(obeyed).count(strayed);
  }

  void read(ByteReader in, Network network) {
    seq = in.longCount();
    atMs = in.whole();
    promised = in.realOrNaN();
    probability = in.realOrNaN();
    routeHash = (int) in.longCount();
    promiseOpen = in.flag();
    reachable = in.flag();
    fromPolicy = in.flag();
    waiting = in.flag();
    nextEdge = in.edge(network);
    earlierEdge = in.edge(network);
    recheckMs = atMs + (in.version() == 1 ? 0 : in.longCount());
    obeyed = in.version() == 1 ? 0 : in.count();
    strayed = in.version() == 1 ? 0 : in.count();
  }
}
