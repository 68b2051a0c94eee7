package io.phaseway.deploy.internal.cli;

import io.phaseway.network.internal.file.NetworkExport;
import io.phaseway.network.internal.file.NetworkFile;
import io.phaseway.network.internal.graph.Components;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.rules.KindRules;
import io.phaseway.network.internal.text.SkippedRows;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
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
      names = "--vehicle-kinds",
      paramLabel = "FILE",
      description = NetworkOptions.VEHICLE_KINDS_HELP)
  private @Nullable Path vehicleKinds;

  @Option(
      names = "--kind",
      paramLabel = "NAME",
      description = "Report what is closed to this kind of vehicle (default: car).")
  private @Nullable String kind;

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
      String kind,
      Map<String, Long> closedEdges,
      long localEdges,
      int restrictedTurns,
      List<String> notUnderstood,
      List<String> written) {}

  @Override
  public void run() {
    NetworkFile read = files.network(file, bannedTurns, vehicleKinds);
    Network network = read.network();
    KindRules rules = network.rules().of(network.rules().kind(kind));
    KindRules.State always = rules.untimed();
    int banned = network.bannedTurns().size();
    Map<String, Long> leftOut = new LinkedHashMap<>();
    for (SkippedRows report : read.reports()) {
      report
          .leftOut()
          .forEach((kind, count) -> leftOut.merge(kind.replaceAll("\\W+", "_"), count, Long::sum));
    }
    int unreachable =
        network.edgeCount()
            - new Components(
                    network, turn -> !always.banned(turn) && !always.closed(network.turnTo(turn)))
                .largestSize();
    Summary summary =
        new Summary(
            network.edgeCount(),
            network.nodeCount(),
            banned,
            unreachable,
            leftOut,
            rules.kind().name(),
            rules.closedByReason(),
            IntStream.range(0, network.edgeCount()).filter(always::local).count(),
            rules.bannedTurnCount(),
            read.reports().get(0).notUnderstood(),
            export(network, banned > 0 || !network.rules().given().turns().isEmpty()));
    output.print(summary, () -> show(summary));
  }

  private List<String> export(Network network, boolean hasBans) {
    List<Path> written = new ArrayList<>();
    List<Path> taken =
        Stream.of(file, bannedTurns, vehicleKinds)
            .filter(Objects::nonNull)
            .collect(Collectors.toCollection(ArrayList::new));
    OutputFile edges = null;
    Path turnsOut = bannedOut;
    if (out != null) {
      edges = new OutputFile("--out", out, taken);
      taken.add(out);
      written.add(out);
      if (turnsOut == null && hasBans && !edges.isDevice()) {
        turnsOut =
            Path.of(out.toString().replaceFirst("(?i)(\\.csv)?(\\.gz)?$", ".banned-turns.csv$2"));
      }
    }
    if (turnsOut != null) {
      new OutputFile("--banned-turns-out", turnsOut, taken)
          .write(stream -> NetworkExport.writeBannedTurns(network, stream));
      written.add(turnsOut);
    } else if (edges != null && hasBans) {
      output.note(
          "the banned turns were not written; name a file for them with --banned-turns-out");
    }
    if (edges != null) {
      edges.write(stream -> NetworkExport.writeEdges(network, stream));
    }
    return written.stream().map(Path::toString).toList();
  }

  private void show(Summary summary) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("edges", Integer.toString(summary.edges())));
    rows.add(List.of("nodes", Integer.toString(summary.nodes())));
    rows.add(List.of("banned turns", Integer.toString(summary.bannedTurns())));
    rows.add(List.of("unreachable edges", Integer.toString(summary.unreachableEdges())));
    summary
        .closedEdges()
        .forEach(
            (reason, count) ->
                rows.add(
                    List.of(
                        "edges closed to " + summary.kind() + " by " + reason, count.toString())));
    if (summary.localEdges() > 0) {
      rows.add(List.of("edges for local traffic only", Long.toString(summary.localEdges())));
    }
    if (summary.restrictedTurns() > 0) {
      rows.add(
          List.of(
              "further turns restricted for " + summary.kind(),
              Integer.toString(summary.restrictedTurns())));
    }
    summary.notUnderstood().forEach(rule -> rows.add(List.of("not understood", rule)));
    summary.written().forEach(path -> rows.add(List.of("wrote", path)));
    output.table(rows);
  }
}
