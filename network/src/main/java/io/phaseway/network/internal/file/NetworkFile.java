package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.List;

/**
 * A network as it was read.
 *
 * @param reports on the network's file, then on the banned turns' file if there was one
 */
public record NetworkFile(Network network, List<SkippedRows> reports) {}
