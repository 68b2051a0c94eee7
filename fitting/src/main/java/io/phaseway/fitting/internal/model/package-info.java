/** The PH-graph as its readers see it: each edge's level and shape, each turn's transfer. */
package io.phaseway.fitting.internal.model;
