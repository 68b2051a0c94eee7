/**
 * Which roads are open? Fajardo and Waller, "Finding minimum-cost dynamic routing policies in
 * stochastic-state networks with link failures", 2012: one of a few scenarios holds, and the
 * vehicle learns which by driving. A set of scenarios is one bit each in a {@code long}.
 */
package io.phaseway.solver.internal.closures;
