package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.rules.KindRules;
import java.util.BitSet;

/**
 * The conditions together with the map's rules for one kind of vehicle at one time.
 *
 * @param open those rules without what is closed by the hour
 */
record KindConditions(Conditions base, KindRules.State rules, KindRules.State open)
    implements Conditions {
  @Override
  public boolean closed(int edge) {
    return base.closed(edge);
  }

  @Override
  public Conditions roads() {
    return new KindConditions(base.roads(), rules, open);
  }

  @Override
  public Conditions opening(BitSet edges) {
    return new KindConditions(base.opening(edges), open, open);
  }

  @Override
  public PhGraph priced(PhGraph graph) {
    return base.priced(KindGraph.of(KindGraph.model(graph), rules.rules().kind()));
  }

  @Override
  public Hazards hazards() {
    return base.hazards();
  }

  @Override
  public ClosureTimes closureTimes() {
    return base.closureTimes();
  }
}
