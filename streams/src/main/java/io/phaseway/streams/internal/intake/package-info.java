/**
 * From a telemetry record to an event that can be trusted: parsing, limits, the reasons for
 * rejection, and fleet time.
 */
package io.phaseway.streams.internal.intake;
