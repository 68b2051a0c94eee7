package io.phaseway.solver.internal.waiting;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * One site's solution for every waiting cost, section 1.3. As the cost falls from infinity, states
 * turn red one at a time and stay so; each is one pivot, so the whole takes O(K³).
 *
 * @param pieces from the dearest waiting to the cheapest; the last starts at 0
 * @param thresholds by state, the waiting cost below which it waits
 */
record Parametric(List<Piece> pieces, double[] thresholds) {
  /** From this waiting cost up to the piece before, the costs are base + C × steps. */
  record Piece(double fromWaitCost, BitSet waits, double[] base, double[] steps) {}

  static Parametric of(Chain chain, double[] goCosts) {
    Basis basis = new Basis(chain, goCosts);
    List<Piece> pieces = new ArrayList<>();
    double[] thresholds = new double[goCosts.length];
    while (true) {
      BitSet waits = basis.waits();
      double[] base = basis.base();
      double[] steps = basis.steps();
      int turning = -1;
      double highest = 0;
      for (int m = waits.nextClearBit(0); m < goCosts.length; m = waits.nextClearBit(m + 1)) {
        double saving = goCosts[m] - chain.next(m, base);
        double threshold = saving / (1 + chain.next(m, steps));
        if (saving > Stopping.TIE * goCosts[m] && threshold > highest) {
          highest = threshold;
          turning = m;
        }
      }
      pieces.add(new Piece(highest, waits, base, steps));
      if (turning < 0) {
        return new Parametric(pieces, thresholds);
      }
      thresholds[turning] = highest;
      basis.turnRed(turning);
    }
  }

  Stopping at(double waitCost) {
    Piece piece =
        pieces.stream()
            .filter(p -> p.fromWaitCost() * (1 - Stopping.TIE) <= waitCost)
            .findFirst()
            .orElseThrow();
    double[] costs = new double[thresholds.length];
    Arrays.setAll(costs, m -> piece.base()[m] + waitCost * piece.steps()[m]);
    return new Stopping(costs, piece.waits(), pieces.size() - 1);
  }
}
