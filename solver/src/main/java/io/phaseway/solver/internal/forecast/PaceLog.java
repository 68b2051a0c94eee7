package io.phaseway.solver.internal.forecast;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Adherence;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.PhGraph;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Consumer;

/**
 * A trip's times beside what the model expected of them. It gives the trip's pace, and at the end
 * one outcome for each of a few marks: the start, and junctions drawn evenly from the rest. Each
 * edge is priced as a forecast at the mark would have priced it: a jam that began later is a
 * surprise.
 */
final class PaceLog {
  private static final int MARKS = 4;

  // One long wait says little about the rest of the trip.
  private static final double MOST_TIMES = 3;
  private static final double MOST_EXTRA_S = 20;
  private static final double PACE_MEMORY_S = 900;

  private final List<Mark> marks = new ArrayList<>(MARKS);
  private double pastS;
  private double expectedS;
  private double shownS;

  /** As the model had it before this trip. */
  private double vehicleLogPace;

  /** The stretch from one junction on. The marks of the lowest ranks are kept. */
  private static final class Mark {
    final int rank;
    final long atMs;
    final double novelty;
    final double pastS;
    final double pace;
    final MomentSum sum;
    double tookS;

    Mark(int rank, long atMs, double novelty, double pastS, double pace, MomentSum sum) {
      this.rank = rank;
      this.atMs = atMs;
      this.novelty = novelty;
      this.pastS = pastS;
      this.pace = pace;
      this.sum = sum;
    }
  }

  /** Looks up the vehicle's pace, unless the trip has driven already. */
  void begin(PhGraph graph, long vehicleHash) {
    vehicleLogPace = marks.isEmpty() ? graph.logPace(vehicleHash) : vehicleLogPace;
  }

  void takePace(PaceLog other) {
    pastS = other.pastS;
    expectedS = other.expectedS;
    shownS = other.shownS;
  }

  double pastS() {
    return pastS;
  }

  double pace() {
    return (shownS + 1) / (expectedS + 1);
  }

  /**
   * Takes a drive over a share of an edge, and the trip's belief before it. Only a junction whose
   * time was {@code measured} can be a mark.
   */
  void add(
      PhGraph graph,
      Approach before,
      int edge,
      double share,
      boolean measured,
      long enteredMs,
      double seconds) {
    // As of the exit: the minutes since the entry are known by now, even on a first day.
    double novelty = graph.novelty(enteredMs + (long) (1000 * seconds));
    if (measured || marks.isEmpty()) {
      mark(
          before,
          enteredMs,
          novelty,
          marks.isEmpty()
              ? 0
              : 1 + new SplittableRandom(enteredMs + marks.size()).nextInt(1 << 13));
    }
    for (Mark mark : marks) {
      mark.sum.check(graph);
      long expectedMs = enteredMs + (long) (1000 * (mark.sum.centreS() - mark.tookS));
      mark.sum.add(graph, edge, share * graph.levelKnownAt(edge, expectedMs, mark.atMs), share);
      mark.tookS += seconds;
    }
    double meanS = share * graph.meanS(edge, enteredMs);
    double kept = Math.exp(-meanS / PACE_MEMORY_S);
    pastS += meanS;
    expectedS = kept * expectedS + meanS;
    shownS = kept * shownS + Math.min(seconds, MOST_TIMES * meanS + MOST_EXTRA_S);
  }

  /** Counts time on none of the trip's edges, which every earlier forecast had to cover. */
  void linger(double seconds) {
    marks.forEach(mark -> mark.tookS += seconds);
  }

  void finish(long vehicleHash, long atMs, Adherence adherence, Consumer<Lesson> lessons) {
    boolean advised = adherence.kept() > 0;
    if (!marks.isEmpty()) {
      lessons.accept(new Lesson.Pace(vehicleHash, atMs, pastS, pace(), adherence));
    }
    for (Mark mark : marks) {
      lessons.accept(
          new Lesson.Outcome(
              atMs,
              mark.sum.stretch(
                  mark.novelty, mark.pastS, mark.pace, vehicleLogPace, advised, Adherence.UNKNOWN),
              Driver.ON_ROUTE,
              mark.tookS));
    }
    marks.clear();
  }

  void write(ByteWriter out) {
    out.real(pastS).real(expectedS).real(shownS).real(vehicleLogPace).count(marks.size());
    for (Mark mark : marks) {
      mark.sum.write(
          out.count(mark.rank)
              .whole(mark.atMs)
              .real(mark.novelty)
              .real(mark.pastS)
              .real(mark.pace));
      out.real(mark.tookS);
    }
  }

  void read(ByteReader in, int lastEdge) {
    pastS = in.real();
    expectedS = in.real();
    shownS = in.real();
    vehicleLogPace = in.version() == 1 ? 0 : in.real();
    for (int left = in.below(MARKS + 1); left > 0; left--) {
      Mark mark =
          new Mark(
              in.count(), in.whole(), in.real(), in.real(), in.real(), new MomentSum(in, lastEdge));
      mark.tookS = in.real();
      marks.add(mark);
    }
  }

  private void mark(Approach before, long atMs, double novelty, int rank) {
    int index = marks.size();
    while (index > 0 && marks.get(index - 1).rank > rank) {
      index--;
    }
    if (index < MARKS) {
      marks.add(index, new Mark(rank, atMs, novelty, pastS, pace(), new MomentSum(before)));
      marks.subList(Math.min(MARKS, marks.size()), marks.size()).clear();
    }
  }
}
