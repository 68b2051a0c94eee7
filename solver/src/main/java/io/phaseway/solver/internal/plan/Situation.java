package io.phaseway.solver.internal.plan;

import static java.util.Objects.requireNonNullElse;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Policy;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * All that is known at one moment besides the trip itself. Models, conditions and policies are told
 * from their successors by identity, so hand over the same object until it changes.
 *
 * @param policies the newest whole policy for a {@link Demand#key}, or null
 * @param wallClockMs the present, against which a report can be dated in the future
 */
public record Situation(
    PhGraph graph,
    Conditions conditions,
    Function<String, @Nullable Policy> policies,
    long fleetTimeMs,
    long wallClockMs) {

  /** The wall clock of a recording or a simulation, in which every report is long past. */
  public static final long OFFLINE = Long.MAX_VALUE / 2;

  private static final long LIVE_MS = 300_000;

  /** An offline situation. */
  public Situation(
      PhGraph graph,
      Conditions conditions,
      Function<String, @Nullable Policy> policies,
      long fleetTimeMs) {
    this(graph, conditions, policies, fleetTimeMs, OFFLINE);
  }

  /** Whether the fleet is reporting the present, and not replaying the past. */
  public boolean isLive() {
    return Math.abs(wallClockMs - fleetTimeMs) <= LIVE_MS;
  }

  /** A situation with open roads and no policies. */
  public static Situation of(PhGraph graph, long fleetTimeMs) {
    return new Situation(graph, Conditions.NONE, key -> null, fleetTimeMs);
  }

  /** With the conditions that will stand at a later moment, as far as they are known. */
  public Situation at(long atMs) {
    return atMs > fleetTimeMs ? under(conditions.later(atMs)) : this;
  }

  /** The same as one kind of vehicle meets it, or the default kind if that is null. */
  public Situation forKind(@Nullable VehicleKind kind, long atMs) {
    Network network = graph.network();
    return under(
        at(atMs)
            .conditions
            .forKind(network, requireNonNullElse(kind, network.rules().car()), atMs));
  }

  public Situation under(Conditions other) {
    return other.equals(conditions)
        ? this
        : new Situation(graph, other, policies, fleetTimeMs, wallClockMs);
  }
}
