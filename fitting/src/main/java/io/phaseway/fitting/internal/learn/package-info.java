/**
 * Learning from a fleet. Lessons go to a {@code Learner}, which keeps running statistics and emits
 * model records; a {@code LiveModel} assembles any such records into snapshots of the PH-graph.
 */
package io.phaseway.fitting.internal.learn;
