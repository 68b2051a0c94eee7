/**
 * The {@link io.phaseway.solver.internal.plan.Planner}, from which every route, probability and
 * arrival time comes, and its steps.
 */
package io.phaseway.solver.internal.plan;
