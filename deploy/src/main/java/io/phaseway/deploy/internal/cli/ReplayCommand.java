package io.phaseway.deploy.internal.cli;

import io.phaseway.network.BadInputException;
import io.phaseway.simulators.internal.replay.Replay;
import io.phaseway.simulators.internal.replay.Script;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code phaseway replay}. */
@Command(
    name = "replay",
    description = "Publish recorded trips as live telemetry.",
    footer = "%nExample:%n  phaseway replay april.csv.gz --kafka localhost:9092 --speed 60")
final class ReplayCommand implements Runnable {
  private static final double MOST_SLACK = 1000;

  @Parameters(paramLabel = "FILE", description = "Recorded traversals or GPS positions.")
  private Path file;

  @Option(
      names = "--speed",
      paramLabel = "N|max",
      description = "Recorded seconds for each real one (default: max).")
  private String speed = "max";

  @Option(
      names = "--slack",
      paramLabel = "X",
      description = "Each trip's budget over its recorded duration (default: 1.2).")
  private double slack = 1.2;

  @Mixin private FileOptions files;
  @Mixin private Output output;
  private CommandSpec spec = CommandSpec.create();

  private record Summary(long events, int trips, int traversals, long positions, double elapsedS) {}

  @Spec
  void addFlags(CommandSpec own) {
    spec = own;
    SettingFlags.add(
        own, List.of(Setting.KAFKA, Setting.KAFKA_CONFIG, Setting.TOPIC_PREFIX, Setting.CONFIG));
  }

  @Override
  public void run() {
    Settings settings = SettingFlags.read(spec);
    String address =
        settings
            .find(Setting.KAFKA)
            .orElseThrow(
                () -> new BadInputException("Missing required option: '--kafka=HOST:PORT'"));
    double pace = pace();
    if (Double.isNaN(slack) || slack <= 0 || slack > MOST_SLACK) {
      throw new BadInputException(
          "--slack must be above 0 and at most " + (int) MOST_SLACK + ", not " + slack);
    }
    Script script = new Script(files.recorded(List.of(file), null), slack);
    Cluster cluster = new Cluster(address, settings);
    cluster.notes().forEach(note -> output.note("Warning: " + note));
    long startMs = System.currentTimeMillis();
    try (Progress progress = Progress.of("Replaying", script.events())) {
      Replay.publish(script, cluster, pace, progress::step);
    }
    Summary summary =
        new Summary(
            script.events(),
            script.trips(),
            script.traversals(),
            script.positions(),
            (System.currentTimeMillis() - startMs) / 1000.0);
    output.print(
        summary,
        () ->
            output.table(
                List.of(
                    List.of("events", "" + summary.events),
                    List.of("trips", "" + summary.trips),
                    summary.positions > 0
                        ? List.of("positions", "" + summary.positions)
                        : List.of("traversals", "" + summary.traversals),
                    List.of("elapsed", Output.fixed(summary.elapsedS, 1) + " s"))));
  }

  private double pace() {
    if (speed.equalsIgnoreCase("max")) {
      return Double.POSITIVE_INFINITY;
    }
    double pace = speed.matches("\\d{1,9}(\\.\\d{1,9})?") ? Double.parseDouble(speed) : 0;
    if (pace == 0) {
      throw new BadInputException("--speed must be a number above 0, or max; not '" + speed + "'");
    }
    return pace;
  }
}
