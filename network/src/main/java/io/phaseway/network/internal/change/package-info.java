/** What became of each edge and junction between two versions of a map. */
package io.phaseway.network.internal.change;
