package io.phaseway.advisor.internal.trips;

/** The telemetry that waits for one task; not {@code known} while the brokers do not answer. */
public record Backlog(boolean known, long records) {}
