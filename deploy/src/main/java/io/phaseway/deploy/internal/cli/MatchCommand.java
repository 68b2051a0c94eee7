package io.phaseway.deploy.internal.cli;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.MatchWriter;
import io.phaseway.network.internal.file.SortedFixes;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.match.FixCheck;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** {@code phaseway match}. */
@Command(
    name = "match",
    description =
        "Match recorded GPS positions to the network, and write the edges that were driven.",
    footer = {
      "%nExample:",
      "  phaseway match --network city.osm.pbf --positions drive.gpx \\",
      "      --out traversals.csv --geojson drive.geojson"
    })
final class MatchCommand implements Runnable {
  @Mixin private NetworkOptions input;

  @Option(
      names = "--positions",
      required = true,
      paramLabel = "FILE",
      description = "Positions as CSV, GPX or JSON Lines; may repeat.")
  private List<Path> files;

  @Option(
      names = "--out",
      required = true,
      paramLabel = "CSV",
      description = "The traversals file to write.")
  private Path out;

  @Option(
      names = "--geojson",
      paramLabel = "FILE",
      description = "Also draw each trip's fixes and matched path.")
  private @Nullable Path geoJson;

  @Mixin private Output output;

  private MatchWriter.@Nullable Summary summary;

  @Override
  public void run() {
    List<Path> taken = new ArrayList<>(files);
    taken.add(input.path());
    OutputFile table = new OutputFile("--out", out, taken);
    taken.add(out);
    OutputFile drawing = geoJson == null ? null : new OutputFile("--geojson", geoJson, taken);
    FixCheck.requireDegrees(input.network());
    TraversalFile read = input.recorded(files);
    if (read.fixes().size() == 0) {
      throw new BadInputException(
          "--positions: " + files.get(0) + " holds traversals, and no positions to match");
    }
    if (!read.traversals().isEmpty()) {
      output.note(read.traversals().size() + " traversals among the positions are not written");
    }
    table.write(
        csv -> {
          if (drawing == null) {
            match(read.fixes(), csv, null);
          } else {
            drawing.write(stream -> match(read.fixes(), csv, stream));
          }
        });
    MatchWriter.Summary done = requireNonNull(summary);
    output.print(done, () -> show(done));
  }

  private void match(SortedFixes fixes, OutputStream csv, @Nullable OutputStream drawing)
      throws IOException {
    try (Progress progress = Progress.of("Matching", fixes.size())) {
      summary = MatchWriter.write(input.network(), fixes, csv, drawing, progress::step);
    }
    if (summary.matched() == 0) {
      throw new BadInputException(
          "none of the " + fixes.size() + " positions lies near a road of " + input.path());
    }
  }

  private void show(MatchWriter.Summary done) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("fixes", "" + done.fixes()));
    rows.add(share("matched", done.matched(), done));
    done.unmatched().forEach((why, count) -> rows.add(share(why.replace('_', ' '), count, done)));
    rows.add(List.of("trips", "" + done.trips()));
    rows.add(List.of("traversals", "" + done.traversals()));
    rows.add(List.of("gaps", "" + done.gaps()));
    rows.add(List.of("matched km", Output.fixed(done.matchedKm(), 1)));
    output.table(rows);
  }

  private static List<String> share(String label, long count, MatchWriter.Summary done) {
    return List.of(label, count + " (" + Output.fixed(100.0 * count / done.fixes(), 1) + "%)");
  }
}
