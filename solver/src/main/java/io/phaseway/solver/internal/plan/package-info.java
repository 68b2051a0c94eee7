/**
 * One vehicle's decision at one junction: from a policy where one covers it, else from the
 * least-mean paths. Plans carry the trip's own calibrated probability, not the policy's.
 */
package io.phaseway.solver.internal.plan;
