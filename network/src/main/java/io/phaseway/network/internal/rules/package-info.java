/** Which kinds of vehicle may use which roads and turns, and when. */
package io.phaseway.network.internal.rules;
