/** One edge's running statistics, and the rules for what a traversal adds to them. */
package io.phaseway.fitting.internal.statistics;
