package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.rules.VehicleKind;
import java.time.Duration;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/**
 * The state of the roads at one moment. Immutable: a change is a new object, and readers tell one
 * state from the next by {@code equals}.
 */
@FunctionalInterface
public interface Conditions {
  Conditions NONE = edge -> false;

  /** How long a vehicle's report of a block counts, unless the service is set otherwise. */
  Duration BLOCK_LASTS = Duration.ofMinutes(10);

  /** Whether the edge may not be entered. A vehicle already on it is still led out. */
  boolean closed(int edge);

  /**
   * The part that policies and least-mean trees depend on: what is closed, and what sites cost in
   * the long run. It outlives changes in a site's state or in the scenarios' odds.
   */
  default Conditions roads() {
    return this;
  }

  /** The graph with each site's edges at their long-run times, waiting included. */
  default PhGraph priced(PhGraph graph) {
    return graph;
  }

  default Hazards hazards() {
    return Hazards.NONE;
  }

  /** The map's rules that go with these conditions; null until {@link #forKind} has added them. */
  default KindRules.@Nullable State rules() {
    return null;
  }

  /** These conditions as one kind of vehicle meets them at an instant. */
  default Conditions forKind(Network network, VehicleKind kind, long atMs) {
    KindRules rules = network.rules().of(kind);
    return rules() != null ? this : new KindConditions(this, rules.at(atMs), rules.openAt(atMs));
  }

  default ClosureTimes closureTimes() {
    return ClosureTimes.NONE;
  }

  /** The conditions at a later moment, if no more news comes. */
  default Conditions later(long atMs) {
    return this;
  }

  /** The {@link #roads} with these edges open. The caller no longer writes to the set. */
  default Conditions opening(BitSet edges) {
    return edges.isEmpty() ? roads() : new Opening(roads(), edges);
  }

  /** Whether a block that was reported at one instant no longer counts at another. */
  default boolean lifted(int edge, long blockedMs, long nowMs) {
    return nowMs - blockedMs >= BLOCK_LASTS.toMillis();
  }

  /** These conditions with one more edge closed. */
  default Conditions closing(int blocked) {
    BitSet edges = new BitSet();
    edges.set(blocked);
    return closing(edges);
  }

  /** These conditions with more edges closed. The caller no longer writes to the set. */
  default Conditions closing(BitSet edges) {
    return edges.isEmpty() ? this : new Closing(this, edges);
  }
}
