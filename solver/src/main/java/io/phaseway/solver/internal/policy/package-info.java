/**
 * Policies for one destination: the least-mean tree, the corridor around the trips in demand, and
 * on it the least expected time and the best chance of being on time, by regime.
 */
package io.phaseway.solver.internal.policy;
