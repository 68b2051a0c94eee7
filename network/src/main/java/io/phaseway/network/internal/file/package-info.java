/** The way in and out for networks, banned turns and traversals, whatever a file's format. */
package io.phaseway.network.internal.file;
