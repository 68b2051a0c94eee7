package io.phaseway.simulators.internal.backtest;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.file.SortedFixes;
import io.phaseway.network.internal.file.Traversal;
import io.phaseway.network.internal.file.TraversalFile;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.forecast.Forecast;
import io.phaseway.solver.internal.guide.Trip;
import io.phaseway.solver.internal.history.History;
import io.phaseway.solver.internal.plan.Planner;
import io.phaseway.solver.internal.plan.Request;
import io.phaseway.solver.internal.plan.Situation;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.util.Precision;
import org.jspecify.annotations.Nullable;

/**
 * Plays history and live traversals in order of exit. Each live trip is forecast as it enters its
 * first edge and its middle one, for the route that it really drove, from the traversals that had
 * ended by then. Nothing else about a trip's future is looked at until the forecast is scored. A
 * trip that was recorded as positions is forecast once, at its first fix, for its matched route.
 * {@link PlanBacktest} asks about the same trips without their routes.
 */
public final class Backtest {
  private static final List<String> FORECASTERS =
      List.of("Phaseway", "Edge means", "Independent histograms");

  private final Network network;
  private final LearningSettings settings;
  private final History model;
  private final Planner planner = new Planner();
  private final Baselines baselines;
  private final Consumer<Line> lines;

  // By forecaster, then at the start and half way.
  private final Score.Sheet[][] sheets = new Score.Sheet[FORECASTERS.size()][];

  // Questions by the leg that they must come before, and once asked by their trip's last leg.
  private final IdentityHashMap<Traversal, Question> unasked = new IdentityHashMap<>();
  private final IdentityHashMap<Traversal, List<Runnable>> atEnd = new IdentityHashMap<>();

  // Trips recorded as positions: those yet to be forecast, and those yet to teach the baseline.
  private final Queue<MatchedTrip> unforecast = new ArrayDeque<>();
  private final Queue<Ratio> unfinished =
      new PriorityQueue<>(Comparator.comparingLong(Ratio::knownMs));
  private boolean withPositions;
  private int nextEdges = Integer.MAX_VALUE;

  private record Ratio(long knownMs, double value) {}

  /** One line of the forecasts file. */
  public record Line(String vehicle, String trip, int afterEdges, double[] quantilesS) {}

  /** One forecaster's scores. There is none half way if all trips were recorded as positions. */
  public record Row(String name, Score atStart, @Nullable Score halfWay) {}

  /**
   * The scores for each question. In each, Phaseway's row comes first, and there is none if nothing
   * could be asked.
   *
   * @param planned asked with two ends and a time
   * @param alongRoute asked with the route that was then driven
   * @param tours asked with a tour's stops, by {@link TourBacktest}
   */
  public record Scores(List<Row> planned, List<Row> alongRoute, List<Row> tours) {}

  /** The point is 0 at the start and 1 half way. Trips of the history only teach a baseline. */
  private record Question(RecordedTrip trip, int point, boolean live) {
    int done() {
      return point * trip.edges().length / 2;
    }

    Traversal leg() {
      return trip.legs().get(done());
    }
  }

  /** Forecasts go to {@code lines} as they are made. */
  public Backtest(Network network, LearningSettings settings, Consumer<Line> lines) {
    this.network = network;
    this.settings = settings;
    this.lines = lines;
    model = new History(network, settings, this::teachBaselines);
    baselines = new Baselines(network);
    Arrays.setAll(sheets, unused -> new Score.Sheet[] {new Score.Sheet(), new Score.Sheet()});
  }

  /** Forecasts only so many edges ahead, and not the whole rest of a trip's traversals. */
  public Backtest ofNextEdges(int edges) {
    nextEdges = edges;
    return this;
  }

  /**
   * Runs once.
   *
   * @param recordedHistory what is in both this and {@code recordedLive} counts as live
   * @param step called after each traversal and fix, and once more for each live fix
   */
  public Scores run(TraversalFile recordedHistory, TraversalFile recordedLive, Runnable step) {
    List<Traversal> history = recordedHistory.traversals();
    List<Traversal> live = recordedLive.traversals();
    unforecast.addAll(MatchedTrip.of(recordedLive.fixes(), network, step));
    SortedFixes fixes = new SortedFixes();
    recordedHistory.fixes().forEach(fixes::add);
    recordedLive.fixes().forEach(fixes::add);
    withPositions = fixes.size() > 0;
    Set<Traversal> alsoLive = new HashSet<>(live);
    List<Traversal> past = history.stream().filter(leg -> !alsoLive.contains(leg)).toList();
    List<Question> questions = questions(live, true);
    if (questions.isEmpty() && unforecast.isEmpty()) {
      throw new BadInputException(
          live.isEmpty() && withPositions
              ? "no live trip matches the network, so there is nothing to forecast"
              : "no live trip has "
                  + RecordedTrip.FEWEST_EDGES
                  + " or more edges, so there is nothing to forecast");
    }
    questions.addAll(questions(past, false));
    questions.sort(Comparator.comparingLong(question -> question.leg().enteredMs()));
    PlanBacktest plans =
        new PlanBacktest(
            network,
            settings,
            ends(past, recordedHistory.fixes()),
            ends(live, recordedLive.fixes()));
    Queue<Question> due = new ArrayDeque<>(questions);
    List<Traversal> all = new ArrayList<>(past);
    all.addAll(live);
    all.sort(Comparator.comparingLong(Traversal::exitedMs));
    new TraversalFile(all, fixes, List.of())
        .forEach(
            traversal -> {
              askDue(due, plans, traversal.exitedMs());
              // A leg of no duration ends at the instant of its own forecast.
              askBefore(traversal);
              model.play(traversal);
              if (!withPositions) {
                baselines.learn(network.requireEdge(traversal.edge()), traversal.trafficS());
              }
              Objects.requireNonNullElse(atEnd.remove(traversal), List.<Runnable>of())
                  .forEach(Runnable::run);
            },
            fix -> {
              askDue(due, plans, fix.atMs());
              model.play(fix);
            },
            step);
    return new Scores(
        plans.rows(),
        IntStream.range(0, sheets.length)
            .mapToObj(
                k ->
                    new Row(
                        FORECASTERS.get(k),
                        sheets[k][0].score(),
                        sheets[k][1].isEmpty() ? null : sheets[k][1].score()))
            .toList(),
        List.of());
  }

  private List<TripEnds> ends(List<Traversal> traversals, SortedFixes fixes) {
    return Stream.concat(
            RecordedTrip.of(traversals, network).stream().map(trip -> TripEnds.of(trip, network)),
            TripEnds.of(fixes, network).stream())
        .toList();
  }

  /** Makes the forecasts and plans that were due before an instant, in order of time. */
  private void askDue(Queue<Question> due, PlanBacktest plans, long atMs) {
    while (plans.nextMs() < atMs) {
      askDue(due, plans.nextMs());
      plans.askNext(model.modelAt(plans.nextMs()));
    }
    askDue(due, atMs);
  }

  /** With positions, the baselines learn the traversals that the model's matcher finds. */
  private void teachBaselines(Lesson lesson) {
    if (withPositions && lesson instanceof Lesson.Passage passage && passage.complete()) {
      baselines.learn(passage.edge(), passage.seconds());
    }
  }

  private void askDue(Queue<Question> due, long atMs) {
    while (!due.isEmpty() && due.element().leg().enteredMs() < atMs) {
      askBefore(due.remove().leg());
    }
    while (!unforecast.isEmpty() && unforecast.element().startMs() < atMs) {
      MatchedTrip trip = unforecast.remove();
      while (!unfinished.isEmpty() && unfinished.element().knownMs <= trip.startMs()) {
        baselines.finished(0, unfinished.remove().value);
      }
      unfinished.add(new Ratio(trip.endMs(), trip.tookS() / baselines.meanS(trip.edges())));
      score(
          new Line(
              trip.vehicle(),
              trip.trip(),
              0,
              quantilesS(trip.request().after(new Trip(trip.vehicle(), trip.trip()).tracker()))),
          0,
          trip.edges(),
          trip.tookS());
    }
  }

  private void score(Line line, int point, int[] route, double tookS) {
    lines.accept(line);
    sheets[0][point].add(line.quantilesS, tookS);
    sheets[1][point].add(baselines.edgeMeans(route, point), tookS);
    sheets[2][point].add(baselines.independentHistograms(route), tookS);
  }

  private List<Question> questions(List<Traversal> traversals, boolean live) {
    List<Question> questions = new ArrayList<>();
    for (RecordedTrip trip : RecordedTrip.of(traversals, network)) {
      questions.add(new Question(trip, 0, live));
      questions.add(new Question(trip, 1, live));
    }
    questions.forEach(question -> unasked.put(question.leg(), question));
    return questions;
  }

  private void askBefore(Traversal leg) {
    Question question = unasked.remove(leg);
    if (question == null) {
      return;
    }
    RecordedTrip trip = question.trip;
    int done = question.done();
    int end = done + Math.min(nextEdges, trip.edges().length - done);
    int[] route = Arrays.copyOfRange(trip.edges(), done, end);
    double tookS = trip.tookS(done, end);
    double ratio = tookS / baselines.meanS(route);
    atEnd
        .computeIfAbsent(trip.legs().get(trip.edges().length - 1), unused -> new ArrayList<>())
        .add(() -> baselines.finished(question.point, ratio));
    if (question.live) {
      double[] quantilesS = forecast(leg, done == 0 ? -1 : trip.edges()[done - 1], route);
      score(new Line(leg.vehicle(), leg.trip(), done, quantilesS), question.point, route, tookS);
    }
  }

  private double[] forecast(Traversal leg, int lastEdge, int[] route) {
    // The model moves on first, since that may end a silent trip and with it what the trip has
    // shown.
    model.modelAt(leg.enteredMs());
    return quantilesS(
        Request.along(network, lastEdge, route, leg.enteredMs())
            .after(model.tracker(leg.vehicle(), leg.trip())));
  }

  private double[] quantilesS(Request request) {
    Situation situation = Situation.of(model.modelAt(request.atMs()), request.atMs());
    Forecast forecast = planner.plan(request, situation).forecast();
    return Arrays.stream(Score.LEVELS)
        .map(level -> Precision.round(forecast.quantile(level), 2))
        .toArray();
  }
}
