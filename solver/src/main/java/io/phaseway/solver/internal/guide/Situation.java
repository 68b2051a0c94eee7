package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Policy;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that is known at one moment besides the trip itself. Models, conditions and policies are told
 * from their successors by identity, so hand over the same object until it changes.
 *
 * @param policies the newest whole policy for a {@link Demand#key}, or null
 */
public record Situation(
    PhGraph graph,
    Conditions conditions,
    Function<String, @Nullable Policy> policies,
    long fleetTimeMs) {
  /** A situation with open roads and no policies. */
  public static Situation of(PhGraph graph, long fleetTimeMs) {
    return new Situation(graph, Conditions.NONE, key -> null, fleetTimeMs);
  }
}
