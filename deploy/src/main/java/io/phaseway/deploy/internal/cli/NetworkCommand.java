package io.phaseway.deploy.internal.cli;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.NetworkExport;
import io.phaseway.network.internal.file.NetworkFile;
import io.phaseway.network.internal.graph.Components;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.Report;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phaseway network}: what a network file holds, and its export as CSV. */
@Command(
    name = "network",
    description = "Report what a network file holds and what was left out; export it as CSV.",
    footer = {"%nExample:", "  phaseway network city.osm.pbf --out edges.csv"})
final class NetworkCommand implements Runnable {
  @Parameters(
      paramLabel = "NET",
      description = "CSV, OpenStreetMap (.osm.pbf, .osm) or SUMO (.net.xml).")
  private Path file;

  @Option(
      names = "--banned-turns",
      paramLabel = "FILE",
      description = NetworkOptions.BANNED_TURNS_HELP)
  private @Nullable Path bannedTurns;

  @Option(
      names = "--out",
      paramLabel = "CSV",
      description = "Write the edges, with names and geometry.")
  private @Nullable Path out;

  @Option(
      names = "--banned-turns-out",
      paramLabel = "CSV",
      description =
          "Write the banned turns (default, if there are any: beside --out, as NAME.banned-turns.csv).")
  private @Nullable Path bannedOut;

  @Mixin private FileOptions files;
  @Mixin private Output output;

  /** What the command prints. An edge is unreachable if it lies outside the largest strong part. */
  record Summary(
      int edges,
      int nodes,
      int bannedTurns,
      int unreachableEdges,
      Map<String, Long> leftOut,
      List<String> written) {}

  @Override
  public void run() {
    NetworkFile read = files.network(file, bannedTurns);
    Network network = read.network();
    int banned = network.bannedTurns().size();
    Map<String, Long> leftOut = new LinkedHashMap<>();
    for (Report report : read.reports()) {
      report
          .leftOut()
          .forEach((kind, count) -> leftOut.merge(kind.replaceAll("\\W+", "_"), count, Long::sum));
    }
    int unreachable = network.edgeCount() - new Components(network, turn -> true).largestSize();
    Summary summary =
        new Summary(
            network.edgeCount(),
            network.nodeCount(),
            banned,
            unreachable,
            leftOut,
            export(network, banned > 0));
    output.print(summary, () -> show(summary));
  }

  private List<String> export(Network network, boolean hasBans) {
    Path turnsOut = bannedOut;
    if (turnsOut == null
        && out != null
        && hasBans
        && (Files.isRegularFile(out) || !Files.exists(out))) {
      turnsOut =
          Path.of(out.toString().replaceFirst("(?i)(\\.csv)?(\\.gz)?$", ".banned-turns.csv$2"));
    }
    refuseOverwriting(out, file, bannedTurns);
    refuseOverwriting(turnsOut, file, bannedTurns, out);
    if (out != null) {
      NetworkExport.writeEdges(network, out);
    }
    if (turnsOut != null) {
      NetworkExport.writeBannedTurns(network, turnsOut);
    }
    return Stream.of(out, turnsOut).filter(Objects::nonNull).map(Path::toString).toList();
  }

  private static void refuseOverwriting(@Nullable Path target, @Nullable Path... others) {
    for (Path other : others) {
      if (target != null && other != null && isSame(target, other)) {
        throw new BadInputException(
            target + ": writing it would overwrite " + other + "; choose another name");
      }
    }
  }

  private static boolean isSame(Path one, Path other) {
    try {
      return Files.isSameFile(one.toAbsolutePath().normalize(), other.toAbsolutePath().normalize());
    } catch (IOException notThereYet) {
      return false;
    }
  }

  private void show(Summary summary) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("edges", Integer.toString(summary.edges())));
    rows.add(List.of("nodes", Integer.toString(summary.nodes())));
    rows.add(List.of("banned turns", Integer.toString(summary.bannedTurns())));
    rows.add(List.of("unreachable edges", Integer.toString(summary.unreachableEdges())));
    summary.written().forEach(path -> rows.add(List.of("wrote", path)));
    output.table(rows);
  }
}
