/**
 * A customizable contraction hierarchy over turns, which gives a search a lower bound on the cost
 * from any edge to its destination.
 */
package io.phaseway.network.internal.hierarchy;
