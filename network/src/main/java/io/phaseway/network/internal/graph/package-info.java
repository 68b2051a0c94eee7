/** The road graph: junctions, directed edges and the turns between them, in flat columns. */
package io.phaseway.network.internal.graph;
