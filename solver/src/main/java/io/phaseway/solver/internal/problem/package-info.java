/** Reads the JSON in which users describe sites and scenarios, with errors that name the place. */
package io.phaseway.solver.internal.problem;
