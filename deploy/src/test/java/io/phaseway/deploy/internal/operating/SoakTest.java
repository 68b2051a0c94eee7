package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.advisor.internal.trips.Telemetry;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.IsolationLevel;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Trips start, arrive and fall silent for many hours of fleet time, so that expiry runs at its
 * default settings. What the process holds must stop growing.
 */
@EnabledIfSystemProperty(
    named = "soak.minutes",
    matches = "\\d+",
    disabledReason = "give -Dsoak.minutes=20")
class SoakTest {
  private static final Fleet.Load LOAD = new Fleet.Load(100, 90, 0.05);
  private static final Duration HISTORY = Duration.ofDays(4);
  private static final int HISTORY_VANS = 20;
  private static final int SAMPLES = 20;
  private static final double MOST_GROWTH = 1.1;

  /** The size of each live entry of the stores and the compacted topics, by topic and key. */
  private final Map<String, Map<Bytes, Integer>> entries = new ConcurrentHashMap<>();

  private record Sample(double heapMb, double storesKb) {}

  @Test
  void heapAndStoresStayFlat(@TempDir(cleanup = CleanupMode.ON_SUCCESS) Path folder)
      throws IOException {
    long stepMs = Duration.ofMinutes(Long.getLong("soak.minutes")).toMillis() / SAMPLES;
    int kafkaPort = Rig.freePort();
    String kafka = "127.0.0.1:" + kafkaPort;
    Map<String, Long> taught = new HashMap<>();
    try (Rig rig = new Rig(folder)) {
      Instance service =
          rig.serve(
                  "service",
                  "",
                  "--network",
                  Grid.write(folder, Fleet.SIDE),
                  "--history",
                  Files.write(folder.resolve("history.csv"), history(taught)),
                  "--kafka-port",
                  kafkaPort,
                  "--topic-retention",
                  "2m")
              .awaitReady();
      Fleet fleet = new Fleet(List.of(service), Round.SEED, LOAD);
      taught.forEach((edge, count) -> fleet.traversals().merge(edge, count, Long::sum));
      Audit audit = new Audit(rig, kafka, fleet);
      Tail.follow(
          rig,
          kafka,
          ".*(changelog|models|policies|status)",
          IsolationLevel.READ_COMMITTED,
          this::note);

      List<Sample> samples = new ArrayList<>();
      long startMs = System.currentTimeMillis();
      for (int k = 1; k <= SAMPLES; k++) {
        Rig.pause(startMs + k * stepMs - System.currentTimeMillis());
        Map<String, Integer> storeKb = new TreeMap<>();
        entries.forEach(
            (topic, sizes) ->
                storeKb.put(
                    topic.replaceAll("phaseway\\.|-changelog", ""),
                    sizes.values().stream().mapToInt(Integer::intValue).sum() / 1000));
        Sample sample =
            new Sample(
                liveHeapMb(rig, service, k),
                storeKb.values().stream().mapToInt(Integer::intValue).sum());
        samples.add(sample);
        Rig.report(
            "minute %.1f, fleet hour %.1f: heap %.1f MB, stores %.0f kB, Kafka's logs %.0f MB, trips %s %s",
            k * stepMs / 60_000.0,
            fleet.nowS() / 3600,
            sample.heapMb,
            sample.storesKb,
            logsMb(service),
            service.json("/status").path("trips"),
            storeKb);
      }
      fleet.finish();
      expireTheSilent(fleet);
      audit.verify(List.of(service));
      Rig.report(
          "Trips that expired: %d",
          fleet.endings().values().stream().filter("ended"::equals).count());
      assertFlat("Heap in MB", samples, Sample::heapMb);
      assertFlat("Stores in kB", samples, Sample::storesKb);
    }
  }

  /**
   * Random walks through the four days before. An edge's daily profile grows until each of its
   * slots has been driven in, which would otherwise pass for a leak.
   */
  private static List<String> history(Map<String, Long> taught) {
    SplittableRandom random = new SplittableRandom(Round.SEED);
    List<String> rows = new ArrayList<>(List.of("vehicle,trip,edge,entered_at,exited_at"));
    for (int van = 0; van < HISTORY_VANS; van++) {
      int[] at = {random.nextInt(Fleet.SIDE), random.nextInt(Fleet.SIDE)};
      for (double atS = -HISTORY.toSeconds(); atS < -10 * Grid.BLOCK_S; ) {
        String from = Grid.node(at[0], at[1]);
        int axis = random.nextInt(2);
        boolean back = at[axis] == Fleet.SIDE - 1 || (at[axis] > 0 && random.nextBoolean());
        at[axis] += back ? -1 : 1;
        String edge = Grid.edge(from, Grid.node(at[0], at[1]));
        String entered = Telemetry.time(atS);
        atS += Grid.BLOCK_S * Math.exp(0.25 * random.nextGaussian());
        rows.add(String.join(",", "past" + van, "1", edge, entered, Telemetry.time(atS)));
        taught.merge(edge, 1L, Long::sum);
      }
    }
    return rows;
  }

  private void note(ConsumerRecord<byte[], byte[]> record) {
    entries
        .computeIfAbsent(record.topic(), unused -> new ConcurrentHashMap<>())
        .compute(
            Bytes.wrap(record.key()),
            (key, before) ->
                record.value() == null ? null : record.key().length + record.value().length);
  }

  /** A few more vehicles report three hours on, which takes fleet time past every expiry. */
  private static void expireTheSilent(Fleet fleet) {
    List<String> late = List.of("late1", "late2", "late3");
    late.forEach(vehicle -> fleet.endings().put(vehicle, "arrived"));
    fleet.post(
        late.stream()
            .map(vehicle -> Telemetry.of(vehicle).trip(fleet.nowS() + 3 * 3600, "0_0", "0_0"))
            .toList());
  }

  /** The first quarter fills the retention windows; the second is held against the last. */
  private static void assertFlat(
      String what, List<Sample> samples, ToDoubleFunction<Sample> figure) {
    int quarter = SAMPLES / 4;
    double early =
        samples.stream().skip(quarter).limit(quarter).mapToDouble(figure).average().orElseThrow();
    double late = samples.stream().skip(3L * quarter).mapToDouble(figure).average().orElseThrow();
    Rig.report("%s: %.1f in the second quarter, %.1f in the last", what, early, late);
    assertThat(late).as(what).isLessThan(MOST_GROWTH * early);
  }

  /** A class histogram counts what is left after a full collection. */
  private static double liveHeapMb(Rig rig, Instance service, int sample) {
    String histogram =
        rig.run(
                "heap" + sample,
                List.of(
                    Rig.tool("jcmd"), Long.toString(service.process().pid()), "GC.class_histogram"),
                Map.of())
            .result();
    return Long.parseLong(
            Pattern.compile("Total +\\d+ +(\\d+)")
                .matcher(histogram)
                .results()
                .findFirst()
                .orElseThrow()
                .group(1))
        / 1e6;
  }

  /** By {@link File}, which takes a segment that is deleted meanwhile for empty. */
  private static double logsMb(Instance service) {
    return Arrays.stream(
                service.process().folder().resolve("phaseway-data/broker").toFile().listFiles())
            .flatMap(partition -> Stream.ofNullable(partition.listFiles()).flatMap(Arrays::stream))
            .filter(file -> file.getName().endsWith(".log"))
            .mapToLong(File::length)
            .sum()
        / 1e6;
  }
}
