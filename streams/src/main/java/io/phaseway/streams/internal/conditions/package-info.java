/**
 * Conditions on their way from users and vehicles to every instance.
 *
 * <pre>
 * conditions ─┬─ partition 0 ───────────► desk of task 0 ─► standing ─► feed of each instance
 * telemetry ──┴─ the rest ─► notices ───►   (newest wins)
 * </pre>
 */
package io.phaseway.streams.internal.conditions;
