/** {@code phaseway bench}: speed and memory, each figure beside a baseline from the same run. */
package io.phaseway.benchmarks.internal;
