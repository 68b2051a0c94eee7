/**
 * The one search for least-mean routes: A* over turns on time-dependent means, aimed by a lower
 * bound from the network's hierarchy. Only the planner calls it.
 */
package io.phaseway.solver.internal.search;
