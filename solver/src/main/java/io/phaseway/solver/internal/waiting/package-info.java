/**
 * Wait or go? Psaraftis and Tsitsiklis, "Dynamic shortest paths in acyclic networks with Markovian
 * arc costs", 1993: the cost of leaving a site depends on a state that changes step by step.
 */
package io.phaseway.solver.internal.waiting;
