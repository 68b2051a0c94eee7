/**
 * The plumbing that every role shares: topics, client properties, the life of a Streams application
 * and the reading of a whole topic into memory.
 */
package io.phaseway.streams.internal.kafka;
