package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.advisor.internal.trips.Telemetry;
import io.phaseway.advisor.internal.trips.TestTown;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicSetup;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

/** Topics that an operator has made, grown or left unread, on a real broker. */
class OperatorsTopicsTest {
  private static final Telemetry VAN = Telemetry.of("van");

  private final Settings settings = SharedBroker.settings();
  private final Cluster cluster = new Cluster(SharedBroker.address(), settings);
  @AutoClose private final Admin admin = cluster.admin();

  @Test
  void theNewestConditionWinsHoweverManyPartitionsTheTopicsHaveOrGain() {
    create(6, Map.of(), Topic.TELEMETRY, Topic.CONDITIONS, Topic.NOTICES, Topic.REJECTED);
    create(6, Map.of("cleanup.policy", "compact"), Topic.STANDING, Topic.STATUS, Topic.MODELS);
    Settings advisor = settings.with(Setting.ROLE, "advisor");
    try (TestService service = new TestService(TestTown.NETWORK, advisor, List.of())) {
      condition(service, 0, "closed", "a1-a2", 10);
      condition(service, 4, "closed", "b1-b2", 10);
      awaitClosed(service, "a1-a2", "b1-b2");
      reopenEarlier(service, 6, "c1-c2");
      awaitClosed(service, "a1-a2", "b1-b2", "c1-c2");
    }
    grow(Topic.CONDITIONS, 8);
    grow(Topic.STANDING, 7);
    try (TestService service = new TestService(TestTown.NETWORK, advisor, List.of())) {
      condition(service, 7, "reopened", "c1-c2", 20);
      reopenEarlier(service, 8, "c2-c3");
      awaitClosed(service, "a1-a2", "b1-b2", "c2-c3");
      service.send(VAN.trip(30, "a1", "a2"));
      service.awaitAdvice("van", advice -> advice.path("next_edge").asText().equals("a1-b1"));
    }
    grow(Topic.NOTICES, 7);
    assertThatThrownBy(() -> TopicSetup.ensure(cluster, settings))
        .hasMessageContaining("notices has 7 partitions, but what was read from it is stored in 6");
  }

  @Test
  void noTimestampStopsTheAdvisorAndExpiredOffsetsRepeatNothing() {
    create(
        1,
        Map.of("message.timestamp.after.max.ms", "" + Long.MAX_VALUE),
        Topic.TELEMETRY,
        Topic.CONDITIONS);
    // The stores' topics, unlike these two, take only stamps near the broker's clock.
    Settings strict =
        settings.withKafkaProperties(Map.of("topic.message.timestamp.before.max.ms", "600000"));
    JsonNode before;
    try (TestService service = new TestService(TestTown.NETWORK, strict, List.of());
        KafkaProducer<byte[], byte[]> producer = cluster.producer(Map.of())) {
      long nowMs = System.currentTimeMillis();
      long[] stamps = {nowMs + 7_200_000, nowMs - 1_800_000, 0};
      for (int k = 0; k < stamps.length; k++) {
        Cluster.await(
            producer.send(
                new ProducerRecord<>(
                    cluster.name(Topic.TELEMETRY),
                    0,
                    stamps[k],
                    null,
                    Topologies.utf8(
                        Telemetry.of("van-" + k).traversal("a1-a2", k, 40).toString()))));
      }
      Cluster.await(
          producer.send(
              new ProducerRecord<>(
                  cluster.name(Topic.CONDITIONS),
                  0,
                  stamps[0],
                  null,
                  closure("closed", "b1-b2", 0))));
      service.sendRaw(Topic.CONDITIONS, 0, null, new byte[1_000_000]);
      awaitClosed(service, "b1-b2");
      TestService.eventually().until(() -> service.rejected().size() == 1);
      before = service.settle();
      assertThat(before.at("/model/observations").asInt()).isEqualTo(3);
    }
    List<String> groups = Stream.of(Role.values()).map(role -> cluster.id(role.label())).toList();
    TestService.eventually()
        .ignoreExceptions()
        .until(
            () -> {
              Cluster.await(admin.deleteConsumerGroups(groups).all());
              return true;
            });
    try (TestService service = new TestService(TestTown.NETWORK, strict, List.of())) {
      condition(service, 0, "closed", "c1-c2", 0);
      service.send(VAN.traversal("a1-a2", 10, 40));
      awaitClosed(service, "b1-b2", "c1-c2");
      JsonNode after = service.settle();
      assertThat(after.at("/model/observations").asInt()).isEqualTo(4);
      assertThat(after.at("/events/received").asInt())
          .isEqualTo(before.at("/events/received").asInt() + 1);
    }
  }

  /**
   * Older words on both closed edges from every partition, and a new closure. A rejection shows
   * that each was read.
   */
  private static void reopenEarlier(TestService service, int partitions, String closed) {
    for (int partition = 0; partition < partitions; partition++) {
      condition(service, partition, "reopened", "a1-a2", 5);
      condition(service, partition, "reopened", "b1-b2", 5);
      condition(service, partition, "closed", closed, 10);
      condition(service, partition, "closed", "no-" + closed, 10);
    }
    TestService.eventually()
        .until(
            () ->
                service.rejected().stream()
                        .filter(each -> each.toString().contains("no-" + closed))
                        .count()
                    == partitions);
  }

  private static void condition(
      TestService service, int partition, String type, String edge, double atS) {
    service.sendRaw(Topic.CONDITIONS, partition, null, closure(type, edge, atS));
  }

  private static byte[] closure(String type, String edge, double atS) {
    return Topologies.utf8(
        "{\"type\":\"%s\",\"edge\":\"%s\",\"at\":\"%s\"}"
            .formatted(type, edge, Telemetry.time(atS)));
  }

  private static void awaitClosed(TestService service, String... edges) {
    TestService.eventually()
        .untilAsserted(
            () ->
                assertThat(service.get("/conditions").path("closed").findValuesAsText("edge"))
                    .containsExactlyInAnyOrder(edges));
  }

  private void create(int partitions, Map<String, String> configs, Topic... topics) {
    Cluster.await(
        admin
            .createTopics(
                Stream.of(topics)
                    .map(
                        topic ->
                            new NewTopic(cluster.name(topic), partitions, (short) 1)
                                .configs(configs))
                    .toList())
            .all());
  }

  private void grow(Topic topic, int partitions) {
    String name = cluster.name(topic);
    Cluster.await(admin.createPartitions(Map.of(name, NewPartitions.increaseTo(partitions))).all());
    TestService.eventually()
        .until(
            () ->
                Cluster.await(admin.describeTopics(List.of(name)).allTopicNames())
                        .get(name)
                        .partitions()
                        .size()
                    == partitions);
  }
}
