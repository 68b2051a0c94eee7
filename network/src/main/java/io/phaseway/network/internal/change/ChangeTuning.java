package io.phaseway.network.internal.change;

/**
 * How alike two versions of a road must be.
 *
 * @param redrawnM how far a junction or an edge that keeps its ids may be redrawn
 * @param besideM how far apart two edges with different ids may run: under a street's spacing, and
 *     over what a new survey moves it
 * @param alignedCosine of the largest angle between them, about 35 degrees
 * @param stepM the spacing of the points at which they are compared
 * @param leastOverlapM less than this, and than half the shorter edge, is only a junction that
 *     moved
 * @param wholeShare from this share of both edges, they are one road from end to end
 * @param sizeRatio without geometry, how much longer or slower pieces may be than their whole
 * @param mostPieces without geometry, how many edges one may have been split into
 */
record ChangeTuning(
    double redrawnM,
    double besideM,
    double alignedCosine,
    double stepM,
    double leastOverlapM,
    double wholeShare,
    double sizeRatio,
    int mostPieces) {
  static final ChangeTuning DEFAULT = new ChangeTuning(50, 10, 0.8, 2, 25, 0.9, 1.35, 16);
}
