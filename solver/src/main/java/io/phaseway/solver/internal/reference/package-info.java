/**
 * Buchholz and Felko's two algorithms, written plainly over every phase of every edge. They are the
 * oracle for the tests and the baseline for speed. They choose by the phase, which no vehicle sees,
 * so their values are bounds on what advice can achieve.
 */
package io.phaseway.solver.internal.reference;
