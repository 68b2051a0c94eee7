/** Turns lessons into the records of the models topic. */
package io.phaseway.fitting.internal.learner;
