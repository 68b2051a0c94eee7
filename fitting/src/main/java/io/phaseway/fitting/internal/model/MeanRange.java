package io.phaseway.fitting.internal.model;

/**
 * By edge, bounds on its mean time for a vehicle that enters it within a span of time. The arrays
 * are the caller's own.
 */
public record MeanRange(double[] leastS, double[] mostS) {}
