/**
 * Conditions on their way from users and vehicles to every instance.
 *
 * <pre>
 * conditions ─► forwarder ─┬─► notices, partition 0 ─► advisor task 0 ─► standing ─► every instance
 * telemetry ─► any task ───┘                           (newest wins)
 * </pre>
 */
package io.phaseway.streams.internal.conditions;
