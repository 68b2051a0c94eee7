package io.phaseway.deploy.internal.service;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.kafka.Cluster;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicSetup;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.kafka.clients.producer.KafkaProducer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.junit.jupiter.api.Test;

/** What becomes of a role whose stream thread dies. */
class StreamThreadTest {
  private final AtomicInteger deaths = new AtomicInteger();
  private final AtomicInteger processed = new AtomicInteger();

  @Test
  void aDeadThreadIsReplacedAndOneThatKeepsDyingFailsLiveness() {
    Settings settings =
        SharedBroker.settings().withKafkaProperties(Map.of("session.timeout.ms", "6000"));
    Cluster cluster = new Cluster(SharedBroker.address(), settings);
    TopicSetup.Layout layout = TopicSetup.ensure(cluster, settings);
    ProcessorSupplier<byte[], byte[], Void, Void> failing = () -> record -> take(record.value());
    Topology topology =
        new Topology()
            .addSource("in", cluster.name(Topic.TELEMETRY))
            .addProcessor("failing", failing, "in");

    try (StreamsApp app =
            new StreamsApp(
                Role.ADVISOR, topology, new StreamsApp.Host(cluster, settings, "test", layout));
        KafkaProducer<byte[], byte[]> producer = cluster.producer(Map.of())) {
      Consumer<String> send =
          value ->
              Cluster.await(
                  producer.send(
                      new ProducerRecord<>(cluster.name(Topic.TELEMETRY), Topologies.utf8(value))));

      send.accept("once");
      TestService.eventually().until(() -> processed.get() > 0 && app.running());
      assertThat(deaths).hasValue(1);

      send.accept("always");
      TestService.eventually().until(() -> !app.alive());
    }
  }

  private void take(byte[] value) {
    if (deaths.get() == 0 || Topologies.text(value).equals("always")) {
      deaths.incrementAndGet();
      throw new IllegalStateException("planted by a test");
    }
    processed.incrementAndGet();
  }
}
