package io.phaseway.deploy.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/** Plays the two stories, and writes what they leave in Kafka to new folders of fixtures. */
@EnabledIfSystemProperty(
    named = "fixtures.release",
    matches = "[\\w.-]+",
    disabledReason = "give -Dfixtures.release=VERSION")
class RecordFixturesTest {
  private final Settings settings = Story.settings();
  private final TopicSamples samples =
      new TopicSamples(new Cluster(SharedBroker.address(), settings), settings);

  @Test
  void record() throws IOException {
    Path folder = Story.FIXTURES.resolve(System.getProperty("fixtures.release"));
    assertThat(folder).as("fixtures are never overwritten").doesNotExist();
    Network town = NetworkFiles.read(Story.TOWN).network();
    try (TestService service = new TestService(town, settings, Story.HISTORY)) {
      withEveryRole(service);
    }
    Set<String> taken = samples.lessonsAndDemand();
    // With only an advisor, lessons and demand stay in their topics.
    try (TestService service =
        new TestService(town, settings.with(Setting.ROLE, "advisor"), List.of())) {
      service.send(Story.errand("second"));
      service.send(Telemetry.of("lorry").trip(40, "a2", "c2", 300));
      service.awaitAdvice("second", advice -> advice.path("status").asText().equals("arrived"));
      TestService.eventually()
          .until(() -> service.get("/status").at("/trips/announced").asInt() == 5);
    }

    Files.copy(Story.TOWN, Files.createDirectories(folder).resolve("town.csv"));
    samples.write(folder, taken);
  }

  @Test
  void recordDeliveries(@TempDir Path data) throws IOException {
    Path folder = DeliveryStory.FIXTURES.resolve(System.getProperty("fixtures.release"));
    assertThat(folder).as("fixtures are never overwritten").doesNotExist();
    Files.copy(Story.TOWN, Files.createDirectories(folder).resolve("town.csv"));
    Files.writeString(folder.resolve("kinds.csv"), DeliveryStory.KINDS);
    Network town = DeliveryStory.town(folder);
    Settings embedded = Story.settings(data);
    Set<String> taken;
    try (TestService service = new TestService(town, embedded, List.of())) {
      DeliveryStory.CONDITIONS.forEach(
          condition -> service.sendRaw(Topic.CONDITIONS, 0, null, Topologies.utf8(condition)));
      service.send(DeliveryStory.telemetry());
      service.awaitAdvice("cart", advice -> advice.at("/stops/0/stop").asText().equals("near"));
      service.settle();
      taken = new TopicSamples(service.pipeline().cluster(), embedded).lessonsAndDemand();
    }
    try (TestService service =
        new TestService(town, embedded.with(Setting.ROLE, "advisor"), List.of())) {
      service.send(DeliveryStory.earlierTour(10));
      service.awaitAdvice("earlier10", advice -> advice.path("status").asText().equals("arrived"));
      new TopicSamples(service.pipeline().cluster(), embedded).write(folder, taken);
    }
    try (ZipOutputStream zip =
            new ZipOutputStream(Files.newOutputStream(folder.resolve("data-folder.zip")));
        Stream<Path> files = Files.walk(data)) {
      for (Path file : files.filter(Files::isRegularFile).toList()) {
        zip.putNextEntry(new ZipEntry(data.relativize(file).toString()));
        Files.copy(file, zip);
      }
    }
  }

  private void withEveryRole(TestService service) {
    Story.sendConditions(service);
    service.send(Story.telemetry());
    service.send(Story.errand("first"));
    service.send(Story.VAN.traversal("nowhere", 44, 10));
    int wrongPartition = 1 - Topologies.partition(Topologies.utf8("stray"), Story.PARTITIONS);
    service.sendRaw(
        Topic.TELEMETRY,
        wrongPartition,
        null,
        Topologies.utf8(Telemetry.of("stray").traversal("a1-a2", 2, 41).toString()));
    service.awaitAdvice("van", advice -> advice.path("basis").asText().equals("policy"));
    // What is learned after a checkpoint is in the journal alone.
    TestService.eventually()
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () ->
                samples.read("learner-edges-changelog").stream()
                    .anyMatch(record -> Topologies.text(record.key()).equals("a1-a2")));
    service.send(Telemetry.of("late").traversal("a1-a2", 5, 39));
    service.settle();
  }
}
