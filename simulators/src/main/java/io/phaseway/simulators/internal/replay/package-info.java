/** Recorded trips, published as the telemetry that their vehicles would have sent. */
package io.phaseway.simulators.internal.replay;
