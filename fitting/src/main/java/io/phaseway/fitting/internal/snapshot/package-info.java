/** Assembles the records of the models topic into immutable snapshots of the PH-graph. */
package io.phaseway.fitting.internal.snapshot;
