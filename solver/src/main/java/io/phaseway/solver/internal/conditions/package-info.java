/** What is known about the roads apart from their times, and the turns that this leaves open. */
package io.phaseway.solver.internal.conditions;
