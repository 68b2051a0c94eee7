/**
 * The advisor role. One task takes a partition's telemetry from bytes to advice with no topic in
 * between, and looks at its trips again when there is news.
 */
package io.phaseway.advisor.internal.trips;
