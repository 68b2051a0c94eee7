/**
 * Map matching: from a vehicle's GPS fixes, one at a time, to where it is on the network and which
 * edges it has driven. {@code Trace} is the way in.
 */
package io.phaseway.network.internal.match;
