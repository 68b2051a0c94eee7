package io.phaseway.network.internal.graph;

/**
 * A point on a directed edge.
 *
 * @param fraction how far along the edge it lies, from 0 at its start to 1 at its end
 */
public record Place(int edge, double fraction) {}
