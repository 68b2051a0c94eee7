package io.phaseway.advisor.internal.service;

import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.core.instrument.binder.system.ProcessorMetrics;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Level;
import io.phaseway.streams.internal.status.Totals;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The figures of {@link Status} as meters. Timers are kept by those who do the work. */
final class Metrics {
  private static final List<Topic> LAGGING =
      List.of(
          Topic.TELEMETRY,
          Topic.REKEYED,
          Topic.LESSONS,
          Topic.MODELS,
          Topic.DEMAND,
          Topic.POLICIES,
          Topic.ADVICE);

  private Metrics() {}

  static void register(Pipeline pipeline) {
    MeterRegistry meters = pipeline.meters();
    Totals totals = pipeline.live().totals();
    for (Count count : Count.values()) {
      FunctionCounter.builder("phaseway." + count.label(), totals, all -> all.get(count))
          .description(count.meaning())
          .register(meters);
    }
    for (Reason reason : Reason.values()) {
      FunctionCounter.builder(
              "phaseway.rejected", totals, all -> all.rejections().getOrDefault(reason.code(), 0L))
          .description("Records rejected")
          .tag("reason", reason.code())
          .register(meters);
    }
    for (Level level : Level.values()) {
      double unit = level.label().endsWith("_ms") ? 1000 : 1;
      gauge(
          meters,
          level.label().replaceAll("_ms$", "_seconds"),
          level.meaning(),
          () -> totals.get(level) / unit);
    }
    for (Topic topic : LAGGING) {
      Gauge.builder("phaseway.lag", () -> pipeline.lag(topic))
          .description("Records that wait to be read")
          .tag("topic", topic.named(""))
          .register(meters);
    }
    for (Topic topic : List.of(Topic.MODELS, Topic.POLICIES, Topic.ADVICE)) {
      FunctionCounter.builder("phaseway.read_bytes", pipeline, all -> all.bytesRead(topic))
          .description("Bytes that this instance has read, uncompressed")
          .tag("topic", topic.named(""))
          .register(meters);
    }
    gauge(
        meters,
        "ready",
        "Whether this instance is ready",
        () -> pipeline.health().problems().isEmpty() ? 1 : 0);
    gauge(
        meters,
        "model_age_seconds",
        "Time since the newest model record",
        () -> Status.of(pipeline).model().ageS());
    gauge(
        meters,
        "calibration_trips",
        "Trips and stops whose deadline has passed",
        () -> Status.of(pipeline).calibration().all().trips());
    gauge(
        meters,
        "calibration_promised",
        "The mean chance that they were given",
        () -> Status.of(pipeline).calibration().all().promised());
    gauge(
        meters,
        "calibration_observed",
        "The share of them that were on time",
        () -> Status.of(pipeline).calibration().all().observed());
    new JvmMemoryMetrics().bindTo(meters);
    new ProcessorMetrics().bindTo(meters);
  }

  private static void gauge(
      MeterRegistry meters, String name, String meaning, Supplier<@Nullable Number> value) {
    Gauge.builder("phaseway." + name, () -> Objects.requireNonNullElse(value.get(), Double.NaN))
        .description(meaning)
        .register(meters);
  }
}
