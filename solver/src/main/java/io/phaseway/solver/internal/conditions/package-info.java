/** What is known of the roads besides their times: closures, sites, and closure scenarios. */
package io.phaseway.solver.internal.conditions;
