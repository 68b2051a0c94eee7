package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Xml;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads recorded traversals and positions: CSV, GPX or SUMO's vehroutes. */
public final class TraversalFiles {
  /** Reads the files that only a later module understands. */
  public interface OtherFormats {
    /** False if the file is none of its own, and is still to be read. */
    boolean read(Path file, Source source, Recording recording) throws IOException;
  }

  private TraversalFiles() {}

  public static TraversalFile read(
      List<Path> files, ReadOptions options, @Nullable Network network) {
    return read(files, options, network, (file, source, recording) -> false);
  }

  /**
   * Reads several files as one.
   *
   * @param network if given, traversals of other edges are left out
   */
  public static TraversalFile read(
      List<Path> files, ReadOptions options, @Nullable Network network, OtherFormats others) {
    Set<Recording.Key> seen = new HashSet<>();
    List<Traversal> all = new ArrayList<>();
    List<SkippedRows> reports = new ArrayList<>();
    SortedFixes fixes = new SortedFixes();
    for (Path file : files) {
      Recording recording =
          Source.read(
              file,
              options,
              source -> {
                Recording own = new Recording(source.report(), network, fixes);
                return others.read(file, source, own) ? own : parse(source, own);
              });
      all.addAll(recording.finish(seen));
      reports.add(recording.report());
    }
    return new TraversalFile(TraversalOrder.sort(all, network), fixes, reports);
  }

  private static Recording parse(Source source, Recording recording) throws IOException {
    switch (source.kind()) {
      case TABLE -> {
        if (PositionsCsv.fits(source)) {
          recording.expectPositions();
          PositionsCsv.read(source, recording);
        } else {
          TraversalsCsv.read(source, recording);
        }
      }
      case JSON -> throw source.error("is JSON, where a table or XML is expected");
      case XML -> {
        Xml xml = new Xml(source);
        switch (xml.name()) {
          case "routes" -> SumoVehroutes.read(source, xml, recording);
          case "gpx" -> {
            recording.expectPositions();
            Gpx.read(source, xml, recording);
          }
          default -> throw source.error("is XML, but neither GPX nor SUMO vehroute output");
        }
      }
      case PBF -> throw source.error("is a map, not a file of traversals or positions");
    }
    return recording;
  }
}
