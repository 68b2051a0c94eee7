package io.phaseway.solver.internal.conditions;

/**
 * The state of the roads at one moment. Immutable: a change is a new object, and readers tell one
 * state from the next by identity.
 */
@FunctionalInterface
public interface Conditions {
  Conditions NONE = edge -> false;

  /** Whether the edge may not be entered. A vehicle already on it is still led out. */
  boolean closed(int edge);

  /** These conditions with one more edge closed. */
  default Conditions closing(int blocked) {
    return edge -> edge == blocked || closed(edge);
  }
}
