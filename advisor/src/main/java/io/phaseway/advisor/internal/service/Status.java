package io.phaseway.advisor.internal.service;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.phaseway.fitting.internal.calibration.Promises;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.streams.internal.config.Role;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.migration.MapReport;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.Level;
import io.phaseway.streams.internal.status.Totals;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The answer of {@code /status}. Counts are the whole service's, over its whole life, and exact as
 * of the last commit; the state is this instance's.
 *
 * @param problems why the state is not {@code ready}
 * @param warnings what works, but should be mended
 */
public record Status(
    String state,
    List<String> problems,
    List<String> warnings,
    List<String> roles,
    @Nullable String fleetTime,
    Events events,
    Map<String, Long> rejections,
    long advice,
    long vehicles,
    Trips trips,
    Lag lag,
    Model model,
    Policies policies,
    Calibration calibration,
    @Nullable MapReport mapChange) {

  /** Every record read is accepted, a duplicate or rejected. */
  public record Events(long received, long accepted, long duplicate, long rejected) {}

  /** Trips ever announced, under way now, and remembered. */
  public record Trips(long announced, long active, long stored) {}

  /** Records that wait to be read, edges to be refitted and policies to be solved. */
  public record Lag(
      long telemetry,
      long lessons,
      long refits,
      long models,
      long demand,
      long solves,
      long policies) {}

  /** The model in use. Its age is the time since its newest record was published. */
  public record Model(
      int edges,
      long observations,
      @Nullable String asOf,
      @Nullable Double ageS,
      long refits,
      long failures) {}

  /** The policies in demand, and the age of the oldest. */
  public record Policies(
      long inDemand,
      long held,
      double ageS,
      double longestWaitS,
      long solves,
      long failures,
      long bytes) {}

  /**
   * Promised against observed, for every trip and stop with a real deadline.
   *
   * @param keptToAdvice the same for those of them whose vehicle kept to the advice
   */
  public record Calibration(long outcomes, @JsonUnwrapped Promised all, Promised keptToAdvice) {}

  /** The mean chance that was promised, and the share that was on time; null before the first. */
  public record Promised(
      long trips, @Nullable Double promised, @Nullable Double observed, List<Promises.Band> bands) {
    static Promised of(List<Promises.Band> bands) {
      Promises.Band all = Promises.overall(bands);
      return all == null
          ? new Promised(0, null, null, bands)
          : new Promised(
              all.trips(), Advice.chance(all.promised()), Advice.chance(all.observed()), bands);
    }
  }

  public static Status of(Pipeline pipeline) {
    Live live = pipeline.live();
    Totals totals = live.totals();
    List<String> problems = new ArrayList<>(pipeline.health().problems());
    problems.addAll(pipeline.health().delays(live.tourForecasts().waitMs()));
    Map<String, Long> rejections = totals.rejections();
    long rejected = rejections.values().stream().mapToLong(Long::longValue).sum();
    long accepted = totals.get(Count.ACCEPTED);
    long duplicate = totals.get(Count.DUPLICATE);
    long fleetMs = live.clock().nowMs(System.currentTimeMillis());
    return new Status(
        problems.isEmpty() ? "ready" : pipeline.health().wasReady() ? "degraded" : "starting",
        problems,
        pipeline.warnings(),
        pipeline.roles().stream().map(Role::label).toList(),
        fleetMs == FleetClock.UNSET ? null : Instant.ofEpochMilli(fleetMs).toString(),
        new Events(accepted + duplicate + rejected, accepted, duplicate, rejected),
        rejections,
        totals.get(Count.ADVICE),
        totals.get(Level.ACTIVE_VEHICLES),
        new Trips(
            totals.get(Count.TRIPS),
            totals.get(Level.ACTIVE_TRIPS),
            totals.get(Level.STORED_TRIPS)),
        new Lag(
            pipeline.lag(Topic.TELEMETRY) + pipeline.lag(Topic.REKEYED),
            pipeline.lag(Topic.LESSONS),
            totals.get(Level.PENDING_REFITS),
            pipeline.lag(Topic.MODELS) + (live.models().current() ? 0 : 1),
            pipeline.lag(Topic.DEMAND),
            totals.get(Level.PENDING_SOLVES),
            pipeline.lag(Topic.POLICIES)),
        model(live),
        new Policies(
            totals.get(Level.DESTINATIONS),
            live.policies().size(),
            totals.get(Level.OLDEST_POLICY_MS) / 1000.0,
            totals.get(Level.LONGEST_WAIT_MS) / 1000.0,
            totals.get(Count.SOLVES),
            totals.get(Count.SOLVE_FAILURES),
            totals.get(Count.POLICY_BYTES)),
        calibration(live.graph().promises()),
        pipeline.mapChange().orElse(null));
  }

  private static Model model(Live live) {
    LearnedGraph graph = live.graph();
    long publishedMs = live.models().publishedMs();
    return new Model(
        live.network().edgeCount(),
        graph.observations(),
        graph.observations() == 0 ? null : Instant.ofEpochMilli(graph.asOfMs()).toString(),
        publishedMs == 0 ? null : Math.max(0, System.currentTimeMillis() - publishedMs) / 1000.0,
        live.totals().get(Count.REFITS),
        live.totals().get(Count.FIT_FAILURES));
  }

  private static Calibration calibration(Promises promises) {
    return new Calibration(
        promises.outcomes(), Promised.of(promises.bands()), Promised.of(promises.keptToAdvice()));
  }
}
