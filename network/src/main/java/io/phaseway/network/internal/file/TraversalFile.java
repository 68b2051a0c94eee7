package io.phaseway.network.internal.file;

import io.phaseway.network.internal.text.SkippedRows;
import java.util.List;

/**
 * Traversals as they were read.
 *
 * @param traversals in order of exit, without duplicates
 * @param reports one for each file
 */
public record TraversalFile(List<Traversal> traversals, List<SkippedRows> reports) {}
