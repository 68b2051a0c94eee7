/** What a trip has shown so far, and the distribution of the time for a given route from there. */
package io.phaseway.solver.internal.forecast;
