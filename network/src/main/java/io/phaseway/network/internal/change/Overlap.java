package io.phaseway.network.internal.change;

/**
 * A stretch of road that an edge of the old network and one of the new have in common.
 *
 * @param shareOfOld how much of the old edge it is, up to 1
 * @param shareOfNew how much of the new edge it is, up to 1
 */
public record Overlap(int oldEdge, int newEdge, double shareOfOld, double shareOfNew) {
  /** Whether the two edges are one road from end to end. */
  public boolean whole() {
    return Math.min(shareOfOld, shareOfNew) >= ChangeTuning.DEFAULT.wholeShare();
  }

  Overlap reversed() {
    return new Overlap(newEdge, oldEdge, shareOfNew, shareOfOld);
  }
}
