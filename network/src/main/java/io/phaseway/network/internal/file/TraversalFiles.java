package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads recorded traversals from CSV, JSON Lines of telemetry or SUMO vehroute output. */
public final class TraversalFiles {
  private TraversalFiles() {}

  /**
   * Reads several files as one.
   *
   * @param network if given, traversals of other edges are left out
   */
  public static TraversalFile read(
      List<Path> files, ReadOptions options, @Nullable Network network) {
    Set<Recording.Key> seen = new HashSet<>();
    List<Traversal> all = new ArrayList<>();
    List<SkippedRows> reports = new ArrayList<>();
    for (Path file : files) {
      Recording recording = Source.read(file, options, source -> parse(source, network));
      all.addAll(recording.finish(seen));
      reports.add(recording.report());
    }
    return new TraversalFile(TraversalOrder.sort(all, network), reports);
  }

  private static Recording parse(Source source, @Nullable Network network) throws IOException {
    Recording recording = new Recording(source.report(), network);
    switch (source.kind()) {
      case TABLE -> TraversalsCsv.read(source, recording);
      case JSON -> TelemetryLines.read(source, recording);
      case XML -> SumoVehroutes.read(source, recording);
      case PBF -> throw source.error("is a map, not a file of traversals");
    }
    return recording;
  }
}
