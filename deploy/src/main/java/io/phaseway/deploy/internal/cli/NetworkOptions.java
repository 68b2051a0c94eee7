package io.phaseway.deploy.internal.cli;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.streams.internal.intake.HistoryFiles;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code --network} and the flags that go with it. What is left out is noted on standard error. */
public final class NetworkOptions {
  static final String VEHICLE_KINDS_HELP =
      "A CSV of the fleet's kinds of vehicle, with their classes and sizes.";
  static final String BANNED_TURNS_HELP =
      "A CSV of from_edge,to_edge, banned beside the network's own bans.";

  @Option(
      names = "--network",
      paramLabel = "NET",
      description = "The road network: CSV, OpenStreetMap (.osm.pbf, .osm) or SUMO (.net.xml).")
  private @Nullable Path file;

  @Option(names = "--banned-turns", paramLabel = "FILE", description = BANNED_TURNS_HELP)
  private @Nullable Path bannedTurns;

  @Option(names = "--vehicle-kinds", paramLabel = "FILE", description = VEHICLE_KINDS_HELP)
  private @Nullable Path vehicleKinds;

  @Mixin private FileOptions files;

  private @Nullable Network network;

  boolean isGiven() {
    return file != null;
  }

  public Path path() {
    if (file == null) {
      throw new BadInputException("Missing required option: '--network=NET'");
    }
    return file;
  }

  /** The network, read on the first call. */
  public Network network() {
    if (network == null) {
      network = files.network(path(), bannedTurns, vehicleKinds).network();
    }
    return network;
  }

  /** The files' traversals of this network, and their positions. */
  TraversalFile recorded(List<Path> paths) {
    return files.recorded(paths, network());
  }

  HistoryFiles history(List<Path> paths, List<Path> visits) {
    return files.history(paths, visits, network());
  }

  ReadOptions readOptions() {
    return files.options();
  }

  /** The zone of {@code --timezone}, else UTC. */
  ZoneId zone() {
    return files.zone();
  }

  /** A flag's time, read as the files' times are. */
  Instant time(String flag, String text) {
    return files.time(flag, text);
  }
}
