/** The learner role: lessons in, keyed by edge, and model records out. History enters here too. */
package io.phaseway.streams.internal.learner;
