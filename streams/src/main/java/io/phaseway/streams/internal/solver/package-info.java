/**
 * The solver role: demand in, keyed by destination, and policies out. Solves run on a pool, the
 * most urgent first; the stream thread only chooses and publishes.
 */
package io.phaseway.streams.internal.solver;
