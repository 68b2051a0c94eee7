/** What the advisor sends to the learner: edge times, and how trips came out. */
package io.phaseway.fitting.internal.lesson;
