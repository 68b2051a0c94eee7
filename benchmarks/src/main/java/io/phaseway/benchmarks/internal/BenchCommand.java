package io.phaseway.benchmarks.internal;

import io.phaseway.deploy.internal.broker.EmbeddedBroker;
import io.phaseway.deploy.internal.cli.Main;
import io.phaseway.deploy.internal.cli.NetworkOptions;
import io.phaseway.deploy.internal.cli.Output;
import io.phaseway.deploy.internal.cli.ScratchFolder;
import io.phaseway.deploy.internal.service.Logs;
import io.phaseway.network.BadInputException;
import io.phaseway.streams.internal.config.Settings;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** {@code phaseway bench}. */
@Command(
    name = "bench",
    description = "Measures speed and memory on this machine, each beside its baseline.",
    footer = "%nExample:%n  phaseway bench grid city --network city.osm.pbf")
public final class BenchCommand implements Runnable {
  @Parameters(
      paramLabel = "NAME",
      arity = "1..*",
      completionCandidates = Names.class,
      description = "${COMPLETION-CANDIDATES}. A folder follows vrptw, and a file follows jsprit.")
  private List<String> names;

  @Option(
      names = "--release",
      paramLabel = "LAUNCHER",
      description =
          "The launcher of another release, which large-fleet and tour-start time as well.")
  private @Nullable Path release;

  @Option(names = "--rival", description = "In vrptw, run jsprit as well.")
  private boolean rival;

  @Option(
      names = "--no-fsync",
      description = "Let the broker acknowledge writes before they are on the disk.")
  private boolean noFsync;

  @Mixin private NetworkOptions network;
  @Mixin private Output output;

  static final class Names implements Iterable<String> {
    @Override
    public Iterator<String> iterator() {
      return Benchmarks.all().stream().map(Benchmark::name).iterator();
    }
  }

  public static void main(String[] args) {
    Main.run(BenchCommand.class, args);
  }

  @Override
  public void run() {
    Map<String, List<Bench.Figure>> results = new LinkedHashMap<>();
    int input = 1 + Math.max(names.indexOf("vrptw"), names.indexOf("jsprit"));
    Path path = input > 0 && input < names.size() ? Path.of(names.remove(input)) : null;
    for (Benchmark benchmark : names.stream().map(BenchCommand::named).toList()) {
      List<Bench.Figure> figures = new ArrayList<>();
      output.note("Running " + benchmark.name());
      benchmark.run(
          new Bench(
              network,
              new Bench.Inputs(release, path, rival),
              this::lendBroker,
              figure -> {
                figures.add(figure);
                if (!output.json()) {
                  output.line(
                      benchmark.name()
                          + ": "
                          + figure.measure()
                          + ": "
                          + rounded(figure.value())
                          + " "
                          + figure.unit());
                }
              }));
      results.put(benchmark.name(), figures);
    }
    output.print(results, () -> {});
  }

  private void lendBroker(Consumer<String> work) {
    Logs.configure(Settings.defaults());
    try (ScratchFolder folder = new ScratchFolder();
        EmbeddedBroker broker =
            EmbeddedBroker.start(
                folder.path(), 0, Map.of(), noFsync ? EmbeddedBroker.NO_FSYNC : Map.of())) {
      work.accept(broker.address());
    }
  }

  private static Benchmark named(String name) {
    return Benchmarks.all().stream()
        .filter(benchmark -> benchmark.name().equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "unknown benchmark '"
                        + name
                        + "'; there are "
                        + String.join(", ", new Names())));
  }

  private static String rounded(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(3)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
