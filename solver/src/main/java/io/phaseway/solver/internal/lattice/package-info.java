/** Shapes reduced to a few weighted points, and the array kernels that convolve them. */
package io.phaseway.solver.internal.lattice;
