/** What every role of a process reads: the newest model, policies, conditions and fleet time. */
package io.phaseway.streams.internal.live;
