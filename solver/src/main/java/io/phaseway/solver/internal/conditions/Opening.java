package io.phaseway.solver.internal.conditions;

import io.phaseway.fitting.internal.model.PhGraph;
import java.util.BitSet;

/** Roads with some closed edges taken as open. Equal ones share their exits . */
record Opening(Conditions base, BitSet edges) implements Conditions {
  @Override
  public boolean closed(int edge) {
    return !edges.get(edge) && base.closed(edge);
  }

  @Override
  public PhGraph priced(PhGraph graph) {
    return base.priced(graph);
  }
}
