package io.phaseway.deploy.internal.contract;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.deploy.internal.operating.Tail;
import io.phaseway.deploy.internal.service.SharedBroker;
import io.phaseway.deploy.internal.service.TestService;
import io.phaseway.network.internal.file.NetworkFiles;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.utils.Bytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/** Plays the {@link Story}, and writes what it leaves in Kafka to a new folder of fixtures. */
@EnabledIfSystemProperty(
    named = "fixtures.release",
    matches = "[\\w.-]+",
    disabledReason = "give -Dfixtures.release=VERSION")
class RecordFixturesTest {
  private final Settings settings = Story.settings();
  private final String prefix = settings.get(Setting.TOPIC_PREFIX);

  @Test
  void record() throws IOException {
    Path folder = Story.FIXTURES.resolve(System.getProperty("fixtures.release"));
    assertThat(folder).as("fixtures are never overwritten").doesNotExist();
    Network town = NetworkFiles.read(Story.TOWN).network();
    try (TestService service = new TestService(town, settings, Story.HISTORY)) {
      withEveryRole(service);
    }
    Set<String> taken =
        read("lessons|demand").stream()
            .map(RecordFixturesTest::location)
            .collect(Collectors.toSet());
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
    Map<String, Map<Object, Sample>> topics = new TreeMap<>();
    for (ConsumerRecord<byte[], byte[]> record : read(".*")) {
      String topic = record.topic().substring(prefix.length());
      boolean compacted = topic.matches(".*changelog|models|policies|status|standing|network");
      if (!taken.contains(location(record))) {
        topics
            .computeIfAbsent(topic, unused -> new LinkedHashMap<>())
            .compute(
                compacted
                    ? List.of(record.partition(), Bytes.wrap(record.key()))
                    : location(record),
                (key, older) -> record.value() == null ? null : Sample.of(record));
      }
    }
    for (Map.Entry<String, Map<Object, Sample>> topic : topics.entrySet()) {
      Files.write(
          folder.resolve(topic.getKey() + ".jsonl"),
          topic.getValue().values().stream().map(sample -> sample.line().toString()).toList());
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
                read("learner-edges-changelog").stream()
                    .anyMatch(record -> Topologies.text(record.key()).equals("a1-a2")));
    service.send(Telemetry.of("late").traversal("a1-a2", 5, 39));
    service.settle();
  }

  private List<ConsumerRecord<byte[], byte[]>> read(String topics) {
    return Tail.read(SharedBroker.address(), Pattern.quote(prefix) + "(" + topics + ")");
  }

  private static String location(ConsumerRecord<?, ?> record) {
    return record.topic() + "/" + record.partition() + "/" + record.offset();
  }
}
