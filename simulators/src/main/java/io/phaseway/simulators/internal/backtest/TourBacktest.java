package io.phaseway.simulators.internal.backtest;

import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.solver.internal.history.History;
import io.phaseway.solver.internal.history.RecordedTour;
import io.phaseway.solver.internal.tour.DayForecast;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.Precision;

/**
 * Forecasts each live tour's arrivals as it leaves its origin and again as it reaches half its
 * stops, from what had been played by then.
 */
public final class TourBacktest {
  private final History history;

  private final PastTimes pastTimes = new PastTimes();
  private final Consumer<Line> lines;
  private final Queue<Question> unasked =
      new PriorityQueue<>(Comparator.comparingLong(Question::atMs));
  private final Queue<RecordedTour> unfinished =
      new PriorityQueue<>(Comparator.comparingLong(RecordedTour::endMs));
  // Each at the start and half way.
  private final Score.Sheet[] forecast = {new Score.Sheet(), new Score.Sheet()};
  private final Score.Sheet[] tabled = {new Score.Sheet(), new Score.Sheet()};

  /** One line of the forecasts file. */
  public record Line(
      String vehicle, String trip, int afterStops, String stop, double[] quantilesS) {}

  /** Asked at one of the tour's rows, when so many stops have been made. */
  private record Question(RecordedTour tour, int row, int afterStops) {
    long atMs() {
      return tour.rows().get(row).atMs();
    }
  }

  /** Forecasts go to {@code lines} as they are made. */
  public TourBacktest(
      Network network,
      LearningSettings settings,
      List<RecordedTour> all,
      List<RecordedTour> live,
      Consumer<Line> lines) {
    history = new History(network, settings, lesson -> {});
    this.lines = lines;
    unfinished.addAll(all.stream().distinct().toList());
    for (RecordedTour tour : live) {
      int[] made = tour.made();
      IntStream.of(0, (made.length - 1) / 2)
          .distinct()
          .forEach(done -> unasked.add(new Question(tour, made[done], done)));
    }
  }

  /** Takes the next thing that happened, in order of time. */
  public void play(long atMs, Consumer<History> item) {
    while (!unasked.isEmpty() && unasked.element().atMs() < atMs) {
      ask(unasked.remove());
    }
    item.accept(history);
  }

  /** Phaseway's scores, and then the table's for those arrivals that it has times for. */
  public List<Backtest.Row> finish() {
    play(Long.MAX_VALUE, unused -> {});
    if (forecast[0].isEmpty()) {
      throw new BadInputException(
          "no live tour has a second stop that a road leads to, so there is nothing to forecast");
    }
    return tabled[0].isEmpty()
        ? List.of(row("Phaseway", forecast))
        : List.of(row("Phaseway", forecast), row("Past times", tabled));
  }

  private static Backtest.Row row(String name, Score.Sheet[] sheets) {
    return new Backtest.Row(
        name, sheets[0].score(), sheets[1].isEmpty() ? null : sheets[1].score());
  }

  private void ask(Question question) {
    long atMs = question.atMs();
    while (!unfinished.isEmpty() && unfinished.element().endMs() <= atMs) {
      pastTimes.learn(unfinished.remove());
    }
    RecordedTour tour = question.tour;
    RecordedTour.Row here = tour.rows().get(question.row);
    List<RecordedTour.Row> ahead = tour.rows().subList(question.row + 1, tour.rows().size());
    DayForecast day = history.visits().forecast(tour, question.row);
    int point = Math.min(1, question.afterStops);
    for (int k = 0; k < ahead.size(); k++) {
      RecordedTour.Row row = ahead.get(k);
      DayForecast.Visit visit = day.visits().get(k);
      if (row.hasArrival() && visit.reachable()) {
        double[] quantilesS =
            Arrays.stream(Score.LEVELS)
                .map(level -> Precision.round(visit.arrival().quantile(level), 2))
                .toArray();
        lines.accept(
            new Line(
                tour.vehicle(), tour.trip(), question.afterStops, row.stop().id(), quantilesS));
        double tookS = (row.arrivedMs() - atMs) / 1000.0;
        forecast[point].add(quantilesS, tookS);
        double[] pastS = pastTimes.quantilesS(here.stop(), row.stop());
        if (pastS != null) {
          tabled[point].add(pastS, tookS);
        }
      }
    }
  }
}
