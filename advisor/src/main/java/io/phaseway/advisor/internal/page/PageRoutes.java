package io.phaseway.advisor.internal.page;

import com.fasterxml.jackson.databind.util.RawValue;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.micronaut.core.util.SupplierUtil;
import io.micronaut.http.HttpRequest;
import io.micronaut.http.HttpResponse;
import io.micronaut.http.MediaType;
import io.micronaut.http.annotation.Controller;
import io.micronaut.http.annotation.Get;
import io.micronaut.http.annotation.Produces;
import io.micronaut.scheduling.TaskExecutors;
import io.micronaut.scheduling.annotation.ExecuteOn;
import io.phaseway.advisor.internal.http.Json;
import io.phaseway.advisor.internal.http.Problem;
import io.phaseway.advisor.internal.http.Query;
import io.phaseway.advisor.internal.http.QuestionSize;
import io.phaseway.advisor.internal.http.Questions;
import io.phaseway.advisor.internal.service.Pipeline;
import io.phaseway.advisor.internal.service.Vehicles;
import io.phaseway.fitting.internal.snapshot.EdgeReport;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.solver.internal.query.RouteQuery;
import io.phaseway.streams.internal.kafka.Topic;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Live;
import jakarta.annotation.PreDestroy;
import java.io.ByteArrayOutputStream;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What the page needs beyond the public routes. */
@Controller("/page")
@Produces(MediaType.ALL)
@ExecuteOn(TaskExecutors.BLOCKING)
final class PageRoutes {
  private static final int STEPS_PER_DELAY = 20;
  private static final Duration DELAYS_LAST = Duration.ofSeconds(2);

  private final Questions questions;
  private final Live live;
  private final Fleet fleet;
  private final Supplier<byte[]> map;
  private final Tail<Traces> traces;
  private final Tail<RecentFixes> fixes;
  private final Tail<Rejections> rejections;
  private final Cache<Live, Delays> delays =
      Caffeine.newBuilder().expireAfterWrite(DELAYS_LAST).build();

  /** Each edge's time over its usual time, as an unsigned byte that counts steps. */
  private record Delays(double step, byte[] delays) {}

  /** The past is null while it is being read. */
  private record TripView(
      RawValue advice, Traces.@Nullable Past past, List<RecentFixes.RawFix> fixes) {}

  private record Recent(@Nullable List<Rejections.Entry> recent) {}

  PageRoutes(Pipeline pipeline, Questions questions) {
    this.questions = questions;
    live = pipeline.live();
    fleet = new Fleet(live);
    map = SupplierUtil.memoized(() -> Json.bytes(MapColumns.of(live, pipeline.settings())));
    traces = new Tail<>(pipeline.cluster(), Topic.ADVICE, () -> new Traces(live.network()));
    fixes =
        new Tail<>(pipeline.cluster(), Topic.TELEMETRY, () -> new RecentFixes(pipeline.parser()));
    rejections = new Tail<>(pipeline.cluster(), Topic.REJECTED, Rejections::new);
  }

  @Get("/network")
  HttpResponse<byte[]> network() {
    return HttpResponse.ok(map.get()).contentType(MediaType.APPLICATION_JSON_TYPE);
  }

  @Get("/delays")
  HttpResponse<byte[]> delays(HttpRequest<?> request) {
    return questions.answer(
        request, QuestionSize.SMALL, now -> delays.get(now, PageRoutes::measureDelays));
  }

  @Get("/fleet")
  HttpResponse<byte[]> fleet(HttpRequest<?> request) {
    return Json.ok(fleet.snapshot(questions.vehicles(null), new Query(request).flag("routes")));
  }

  @Get("/stops")
  HttpResponse<byte[]> stops() {
    return Json.ok(TourViews.risks(fleet.underWay(questions.vehicles(null))));
  }

  @Get("/legs")
  HttpResponse<byte[]> legs(HttpRequest<?> request) {
    PublishedAdvice said = PublishedAdvice.parse(latest(request).json());
    return questions.answer(request, QuestionSize.MEDIUM, now -> TourViews.laterLegs(said, now));
  }

  private Vehicles.Latest latest(HttpRequest<?> request) {
    Query query = new Query(request);
    String vehicle = query.require("vehicle");
    Vehicles.Latest latest =
        questions.vehicles(vehicle).latest(vehicle, query.find("trip").orElse(null));
    if (latest == null) {
      throw Problem.notFound("there is no recent advice for this trip");
    }
    return latest;
  }

  @Get("/trip")
  HttpResponse<byte[]> trip(HttpRequest<?> request) {
    Vehicles.Latest latest = latest(request);
    Traces known = traces.reader();
    Traces.Past past = known == null ? null : known.of(latest.vehicle(), latest.trip());
    PublishedAdvice said = PublishedAdvice.parse(latest.json());
    // The telemetry is followed only once a vehicle that sends positions is looked at.
    RecentFixes sent = said.position() == null ? null : fixes.reader();
    return Json.ok(
        new TripView(
            new RawValue(Topologies.text(latest.json())),
            past,
            sent == null || past == null || past.points().isEmpty()
                ? List.of()
                : sent.of(
                    latest.vehicle(),
                    past.points().get(0).atMs(),
                    PublishedAdvice.epochMs(said.at()))));
  }

  /** As {@code /edges/{id}}, which a browser cannot ask about an id such as "..". */
  @Get("/edge")
  HttpResponse<byte[]> edge(HttpRequest<?> request) {
    int edge = live.network().requireEdge(new Query(request).require("id"));
    return questions.answer(
        request, QuestionSize.SMALL, now -> EdgeReport.of(now.graph(), edge, now.nowMs()));
  }

  @Get("/plan")
  HttpResponse<byte[]> plan(HttpRequest<?> request) {
    Query query = new Query(request);
    return questions.answer(
        request,
        QuestionSize.MEDIUM,
        now ->
            BudgetCurve.of(
                now,
                query.kind(now),
                query.require("from"),
                query.require("to"),
                query.number("budget_s", 0, (long) RouteQuery.LONGEST_BUDGET_S)));
  }

  @Get("/rejections")
  HttpResponse<byte[]> rejections() {
    Rejections known = rejections.reader();
    return Json.ok(new Recent(known == null ? null : known.recent()));
  }

  @PreDestroy
  void close() {
    traces.close();
    fixes.close();
    rejections.close();
  }

  private static Delays measureDelays(Live live) {
    LearnedGraph graph = live.graph();
    long nowMs = live.nowMs();
    ByteArrayOutputStream steps = new ByteArrayOutputStream();
    MapColumns.listed(live.network())
        .forEach(
            edge ->
                steps.write(
                    (int) Math.min(255, Math.round(STEPS_PER_DELAY * graph.delay(edge, nowMs)))));
    return new Delays(1.0 / STEPS_PER_DELAY, steps.toByteArray());
  }
}
