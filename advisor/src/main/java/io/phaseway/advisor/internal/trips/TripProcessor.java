package io.phaseway.advisor.internal.trips;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.guide.Advice;
import io.phaseway.solver.internal.guide.Event;
import io.phaseway.solver.internal.guide.Guide;
import io.phaseway.solver.internal.guide.Situation;
import io.phaseway.solver.internal.plan.Plan;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.intake.Fingerprints;
import io.phaseway.streams.internal.intake.FleetClock;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.intake.Rejection;
import io.phaseway.streams.internal.intake.VehicleEvent;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Wiring;
import io.phaseway.streams.internal.live.Live;
import io.phaseway.streams.internal.solver.DemandRecord;
import io.phaseway.streams.internal.status.Count;
import io.phaseway.streams.internal.status.TaskCounters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts a trip before the guide, and publishes and stores what comes of it. Nothing is sent until
 * the guide has returned, so a failure in it costs one event and leaves no gap in the trip's
 * advice.
 */
final class TripProcessor implements Guide.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(TripProcessor.class);

  private static final long WARN_EVERY_MS = 60_000;

  private final ProcessorContext<byte[], byte[]> context;
  private final Live live;
  private final TripStore book;
  private final TaskCounters tally;
  private final Guide guide;
  private final AdviceWriter writer;
  private final long retentionMs;
  private final Function<String, @Nullable Policy> policies;
  private final List<Advice> advice = new ArrayList<>();
  private final List<Lesson> lessons = new ArrayList<>();
  private long warnedMs;

  TripProcessor(
      ProcessorContext<byte[], byte[]> context,
      Live live,
      Settings settings,
      TripStore book,
      TaskCounters tally,
      AdviceWriter writer) {
    this.context = context;
    this.live = live;
    this.book = book;
    this.tally = tally;
    guide = new Guide(settings.get(Setting.TRIP_EXPIRY));
    this.writer = writer;
    retentionMs = settings.get(Setting.TRIP_RETENTION).toMillis();
    policies = live.policies()::get;
  }

  /** Takes an event that is no duplicate. A failure is a {@link Rejection}. */
  void take(VehicleEvent report, long nowMs, long wallMs) {
    TripEntry entry = book.open(report.vehicle(), report.trip());

    boolean known = entry.trip.announced();
    try {
      guide.onEvent(entry.trip, report.event(), situation(nowMs), this);
    } catch (RuntimeException e) {
      abandon(entry, e, wallMs);
      throw new Rejection(Reason.INTERNAL_ERROR, e.toString());
    }
    if (report.event() instanceof Event.Start start && start.atMs() == entry.trip.announcedMs()) {
      entry.geojson = report.geojson();
      tally.add(Count.TRIPS, known ? 0 : 1);
    }
    entry.heardMs = Math.max(nowMs, report.event().atMs());
    entry.heardWallMs = wallMs;
    book.noteSeen(entry, report.fingerprint(), retentionMs);
    tally.add(Count.ACCEPTED, 1);
    publish(entry, nowMs);
    book.save(entry);
  }

  /** Gives advice if news or silence calls for it, and forgets a trip that is long over. */
  void review(TripEntry entry, long nowMs, long wallMs) {
    boolean over;
    try {
      over = guide.review(entry.trip, situation(nowMs), this);
    } catch (RuntimeException e) {
      abandon(entry, e, wallMs);
      return;
    }
    if (publish(entry, nowMs)) {
      book.save(entry);
      tally.save();
    }
    if (over
        && nowMs - entry.heardMs >= retentionMs
        && Math.abs(wallMs - entry.heardWallMs) >= FleetClock.LEAST_KEPT.toMillis()) {
      book.forget(entry);
    }
  }

  @Override
  public void advice(Advice given, @Nullable Plan plan) {
    advice.add(given);
  }

  @Override
  public void lesson(Lesson lesson) {
    lessons.add(lesson);
  }

  private Situation situation(long nowMs) {
    advice.clear();
    lessons.clear();
    return new Situation(live.graph(), live.conditions(), policies, nowMs);
  }

  /** Returns whether anything was sent that the stored trip must reflect. */
  private boolean publish(TripEntry entry, long nowMs) {
    Network network = live.network();
    for (Advice each : advice) {
      Wiring.send(
          context,
          Topic.ADVICE,
          Wiring.utf8(entry.trip.vehicle()),
          writer.write(TripAdvice.of(each, entry.trip), entry.geojson));
    }
    tally.add(Count.ADVICE, advice.size());
    for (Lesson lesson : lessons) {
      Wiring.send(context, Topic.LESSONS, Wiring.utf8(lesson.key(network)), lesson.encode(network));
    }
    Demand demand = entry.trip.demand();
    String key = demand == null ? "" : demand.key();
    boolean otherPolicy = !key.equals(entry.demandKey);
    if (otherPolicy) {
      tellSolver(entry, null, nowMs);
      book.demand(entry, key);
    }
    if (demand != null && !demand.equals(entry.demandSent)) {
      tellSolver(entry, demand, nowMs);
    }
    entry.demandSent = demand;
    return otherPolicy || !advice.isEmpty() || !lessons.isEmpty();
  }

  private void tellSolver(TripEntry entry, @Nullable Demand demand, long nowMs) {
    if (!entry.demandKey.isEmpty()) {
      DemandRecord record =
          new DemandRecord(
              Fingerprints.of(entry.trip.vehicle(), entry.trip.id(), 0), nowMs, demand);
      Wiring.send(
          context, Topic.DEMAND, Wiring.utf8(entry.demandKey), record.encode(live.network()));
    }
  }

  private void abandon(TripEntry entry, RuntimeException failure, long wallMs) {
    book.revert(entry);
    LOG.debug("Advising a trip failed", failure);
    if (Math.abs(wallMs - warnedMs) > WARN_EVERY_MS) {
      warnedMs = wallMs;
      LOG.warn(
          "Advising a trip failed, and the others go on: {} at {}",
          failure,
          Arrays.stream(failure.getStackTrace()).limit(3).toList());
    }
  }
}
