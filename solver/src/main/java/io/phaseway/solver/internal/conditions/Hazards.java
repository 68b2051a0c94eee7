package io.phaseway.solver.internal.conditions;

import java.util.Map;

/**
 * What a plan must weigh for each vehicle, since a shared policy cannot.
 *
 * @param sites by node
 */
public record Hazards(Map<Integer, Site> sites, DoubtfulEdges doubts) {
  public static final Hazards NONE = new Hazards(Map.of(), DoubtfulEdges.NONE);

  public boolean isEmpty() {
    return sites.isEmpty() && doubts.isEmpty();
  }
}
