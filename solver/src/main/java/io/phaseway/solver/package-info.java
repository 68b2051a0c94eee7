/**
 * The library API: {@link io.phaseway.solver.Router}. Everything under {@code internal} may change.
 */
package io.phaseway.solver;
