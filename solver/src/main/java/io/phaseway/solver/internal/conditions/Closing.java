package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.network.internal.rules.KindRules;
import java.util.BitSet;
import org.jspecify.annotations.Nullable;

/** Conditions with more edges closed. Equal ones share their exits . */
record Closing(Conditions base, BitSet edges) implements Conditions {
  @Override
  public boolean closed(int edge) {
    return edges.get(edge) || base.closed(edge);
  }

  @Override
  public Conditions roads() {
    return new Closing(base.roads(), edges);
  }

  @Override
  public PhGraph priced(PhGraph graph) {
    return base.priced(graph);
  }

  @Override
  public ClosureTimes closureTimes() {
    return base.closureTimes();
  }

  @Override
  public Conditions later(long atMs) {
    return base.later(atMs).closing(edges);
  }

  @Override
  public KindRules.@Nullable State rules() {
    return base.rules();
  }

  @Override
  public Hazards hazards() {
    return base.hazards();
  }
}
