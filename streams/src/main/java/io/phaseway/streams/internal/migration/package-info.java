/** Remembers the network that the stored state is about, and moves that state when it changes. */
package io.phaseway.streams.internal.migration;
