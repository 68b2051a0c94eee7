/**
 * Which route will turn out fastest? Exactly, by Kulkarni's Markov chain on minimal cuts (1986); by
 * Ramsey's Approximate Stochastic Paths; and by sampling, with each edge drawn once for all routes.
 */
package io.phaseway.solver.internal.alternatives;
