/** Learns how far forecasts miss, and counts promises against what came of them. */
package io.phaseway.fitting.internal.calibration;
