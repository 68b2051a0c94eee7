package io.phaseway.solver.internal.policy;

import io.phaseway.fitting.internal.model.Shape;

/**
 * A policy's columns, by index, in the order of the edges' numbers.
 *
 * @param origins the junctions that the trips in demand were at or approaching, ascending
 * @param turnStart where each index's successors begin in {@code next}; the least-mean one is first
 * @param penalties those of {@link Exits} on the least-mean route that starts with the edge
 * @param regimeStart where each index's regimes begin in {@code weights} and {@code expectedS}
 * @param fixedS the mean of the least-mean route that starts with the edge
 * @param expectedS the least expected time from entering the edge in a regime
 */
record PolicyTable(
    int[] origins,
    int[] edges,
    int[] turnStart,
    int[] next,
    int[] penalties,
    float[] meansS,
    float[] fixedS,
    int[] regimeStart,
    float[] weights,
    float[] expectedS) {

  /** Takes the corridor's indexes in the given order. */
  static PolicyTable of(Corridor corridor, int[] order, int[] origins, ExpectedTimes expected) {
    int size = order.length;
    int[] renumbered = new int[size];
    int[] turnStart = new int[size + 1];
    int[] regimeStart = new int[size + 1];
    for (int k = 0; k < size; k++) {
      renumbered[order[k]] = k;
      turnStart[k + 1] = turnStart[k] + corridor.turnEnd(order[k]) - corridor.turnStart(order[k]);
      regimeStart[k + 1] = regimeStart[k] + corridor.shape(order[k]).regimes();
    }
    PolicyTable table =
        new PolicyTable(
            origins,
            new int[size],
            turnStart,
            new int[turnStart[size]],
            new int[size],
            new float[size],
            new float[size],
            regimeStart,
            new float[regimeStart[size]],
            new float[regimeStart[size]]);
    for (int k = 0; k < size; k++) {
      int index = order[k];
      table.edges[k] = corridor.edge(index);
      table.penalties[k] = corridor.penalties(index);
      table.meansS[k] = (float) corridor.meanS(index);
      table.fixedS[k] = (float) corridor.fixedS(index);
      for (int slot = turnStart[k]; slot < turnStart[k + 1]; slot++) {
        table.next[slot] =
            renumbered[corridor.next(corridor.turnStart(index) + slot - turnStart[k])];
      }
      Shape shape = corridor.shape(index);
      for (int r = 0; r < shape.regimes(); r++) {
        table.weights[regimeStart[k] + r] = (float) shape.weight(r);
        table.expectedS[regimeStart[k] + r] = (float) expected.seconds(index, r);
      }
    }
    return table;
  }
}
