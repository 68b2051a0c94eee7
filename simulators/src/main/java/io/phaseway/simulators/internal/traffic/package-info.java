/**
 * A traffic simulation that knows nothing of Phaseway's model: cars queue on edges, wait at
 * signals, and block the edge behind when one is full. Travel times are what comes out of that.
 */
package io.phaseway.simulators.internal.traffic;
