package io.phaseway.benchmarks.internal;

import io.phaseway.advisor.internal.http.Json;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.kafka.CommitTimer;
import io.phaseway.streams.internal.kafka.StreamsApp;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.TopicSetup;
import io.phaseway.streams.internal.kafka.Topologies;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;

/**
 * The least that a stateful topology can do: parse, write, one store put, forward. It runs with the
 * advisor's settings.
 */
@SuppressWarnings("NullAway.Init") // Streams calls init before anything else.
final class Floor extends ContextualProcessor<byte[], byte[], byte[], byte[]> {
  private static final String STORE = "latest";

  private final Duration commitInterval;
  private CommitTimer commits;

  private Floor(Duration commitInterval) {
    this.commitInterval = commitInterval;
  }

  static StreamsApp start(Rig rig) {
    TopicSetup.Layout layout = TopicSetup.ensure(rig.cluster, rig.settings);
    Topology topology =
        new Topology()
            .addSource("in", rig.cluster.name(Topic.TELEMETRY))
            .addProcessor("floor", () -> new Floor(rig.settings.get(Setting.COMMIT_INTERVAL)), "in")
            .addStateStore(Topologies.store(STORE), "floor")
            .addSink("out", rig.cluster.name(Topic.ADVICE), "floor");
    StreamsApp app =
        new StreamsApp(
            Role.ADVISOR,
            topology,
            new StreamsApp.Host(rig.cluster, rig.settings, "bench", layout));
    Rig.secondsUntil(app::running);
    return app;
  }

  @Override
  public void init(ProcessorContext<byte[], byte[]> context) {
    super.init(context);
    commits = new CommitTimer(context, commitInterval);
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    commits.read(record.timestamp());
    try {
      byte[] value = Json.MAPPER.writeValueAsBytes(Json.MAPPER.readTree(record.value()));
      context()
          .<KeyValueStore<Bytes, byte[]>>getStateStore(STORE)
          .put(Bytes.wrap(record.key()), value);
      context().forward(record.withValue(value));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
