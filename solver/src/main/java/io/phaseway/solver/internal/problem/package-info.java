/**
 * What the problems of sites and scenarios share: their JSON, read with errors that name the place.
 */
package io.phaseway.solver.internal.problem;
