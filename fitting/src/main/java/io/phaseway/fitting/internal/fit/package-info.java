/** Fitters: shapes from histograms or moments, and transfer matrices from pairs of times. */
package io.phaseway.fitting.internal.fit;
