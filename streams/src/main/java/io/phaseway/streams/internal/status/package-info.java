/** What each task has done and has yet to do, and the sum of it that every instance sees. */
package io.phaseway.streams.internal.status;
