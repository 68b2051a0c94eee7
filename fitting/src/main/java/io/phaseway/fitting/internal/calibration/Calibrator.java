package io.phaseway.fitting.internal.calibration;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Driver;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.statistics.DayClock;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Learns the calibration from outcomes.
 *
 * <p>Fast trips finish first, so the newest outcomes flatter. Each is therefore held back until a
 * trip that began with it and took twice its expected time would have finished too. Those waiting
 * are summed by when they are due, which bounds the state however large the fleet.
 */
final class Calibrator {
  private static final CalibrationTuning TUNING = CalibrationTuning.DEFAULT;
  private static final long FORGETTING_MS = 600_000;
  private static final double DUE_STEP = 0.5;
  private static final int MOST_WAITING = 16;

  /** Format 1 believed all that it had learned. */
  private static final double FORMAT_1_HOURS = 1000;

  // Clocks are coarse, and a time of 0 has no log.
  private static final double SHORTEST_SHARE = 0.05;

  /** The share that keeps to the advice follows about so many of the latest trips. */
  private static final double ADHERENCE_MEMORY = 200;

  /** The weight of that share at all horizons against one horizon's own. */
  private static final double IMAGINED_TRIPS = 5;

  /** By driver and then by horizon, as are those that wait. */
  private final List<HorizonStats> settled = new ArrayList<>();

  private final List<TreeMap<Long, HorizonStats>> waiting =
      Stream.generate(TreeMap<Long, HorizonStats>::new).limit(2 * Calibration.HORIZONS).toList();

  /**
   * By horizon, the advised trips that have finished, and those of them that kept to the advice.
   */
  private final double[] advised = new double[Calibration.HORIZONS];

  private final double[] kept = new double[Calibration.HORIZONS];
  private long forgottenMs;

  /** The time for which outcomes have come in at hours that were known. */
  private double knownHours;

  private @Nullable Calibration calibration;

  Calibrator() {
    waiting.forEach(unused -> settled.add(new HorizonStats()));
  }

  Calibrator(ByteReader in) {
    forgottenMs = in.whole();
    knownHours = in.version() == 1 ? FORMAT_1_HOURS : in.exact();
    // Formats 1 and 2 knew only routes that were held to.
    boolean both = in.version() > 2;
    for (TreeMap<Long, HorizonStats> queue : waiting) {
      boolean stored = both || settled.size() < Calibration.HORIZONS;
      settled.add(stored ? new HorizonStats(in) : new HorizonStats());
      for (int left = stored ? in.below(MOST_WAITING + 1) : 0; left > 0; left--) {
        queue.put(in.whole(), new HorizonStats(in));
      }
    }
    for (double[] trips : both ? List.of(advised, kept) : List.<double[]>of()) {
      Arrays.setAll(trips, horizon -> in.exact());
    }
  }

  /** Only the learner needs what is still waiting. */
  void write(ByteWriter out, boolean withWaiting) {
    out.whole(forgottenMs).exact(knownHours);
    for (int horizon = 0; horizon < settled.size(); horizon++) {
      settled.get(horizon).write(out);
      Map<Long, HorizonStats> queue = withWaiting ? waiting.get(horizon) : Map.of();
      out.count(queue.size());
      queue.forEach((dueMs, evidence) -> evidence.write(out.whole(dueMs)));
    }
    Stream.of(advised, kept).flatMapToDouble(Arrays::stream).forEach(out::exact);
  }

  void learn(Lesson.AdvisedTrip trip) {
    double position = Calibration.position(trip.drivenS());
    for (int horizon = (int) position; horizon <= position + 1; horizon++) {
      double share = 1 - Math.abs(position - horizon);
      double decay = 1 - share / ADHERENCE_MEMORY;
      advised[horizon] = decay * advised[horizon] + share;
      kept[horizon] = decay * kept[horizon] + (trip.kept() ? share : 0);
    }
    calibration = null;
  }

  void learn(Lesson.Outcome outcome) {
    Stretch stretch = outcome.stretch();
    Calibration.Law law = calibration().law(stretch, outcome.driver());
    double tookS = Math.max(outcome.tookS(), SHORTEST_SHARE * stretch.meanS());
    double dueMs = outcome.atMs() + 1000 * (TUNING.heldTimes() * stretch.meanS() - outcome.tookS());
    double position = Calibration.position(stretch.meanS());
    for (int horizon = (int) position; horizon <= position + 1; horizon++) {
      double stepMs = 1000 * DUE_STEP * Calibration.horizonS(horizon);
      waiting
          .get((outcome.driver() == Driver.ON_ROUTE ? 0 : Calibration.HORIZONS) + horizon)
          .computeIfAbsent(
              Math.round(Math.ceil(dueMs / stepMs) * stepMs), unused -> new HorizonStats())
          .add(stretch, outcome.driver(), law, tookS, 1 - Math.abs(position - horizon));
    }
    for (int horizon = 0; horizon < settled.size(); horizon++) {
      release(waiting.get(horizon), settled.get(horizon), outcome.atMs());
    }
    long sinceMs = outcome.atMs() - forgottenMs;
    if (sinceMs >= FORGETTING_MS || sinceMs < -DayClock.DAY_MS) {
      forgottenMs = outcome.atMs();
      knownHours += (1 - stretch.novelty()) * FORGETTING_MS / 3_600_000;
      double decay = Math.exp(-FORGETTING_MS / (3_600_000 * TUNING.rememberedHours()));
      settled.forEach(evidence -> evidence.forgetErrors(decay, TUNING.remembered()));
      calibration = null;
    }
  }

  Calibration calibration() {
    if (calibration == null) {
      // Until trips show otherwise, nobody is taken to keep to the advice.
      double overall = Arrays.stream(kept).sum() / (Arrays.stream(advised).sum() + 1);
      double[] keptShares = new double[Calibration.HORIZONS];
      Arrays.setAll(
          keptShares,
          horizon ->
              (kept[horizon] + IMAGINED_TRIPS * overall) / (advised[horizon] + IMAGINED_TRIPS));
      calibration =
          HorizonStats.calibrate(
              settled.subList(0, Calibration.HORIZONS),
              settled.subList(Calibration.HORIZONS, settled.size()),
              keptShares,
              knownHours);
    }
    return calibration;
  }

  // A full queue lets its latest go, so that a wrong clock cannot block it.
  private void release(NavigableMap<Long, HorizonStats> queue, HorizonStats into, long nowMs) {
    while (queue.size() > MOST_WAITING || (!queue.isEmpty() && queue.firstKey() <= nowMs)) {
      into.add(
          (queue.firstKey() <= nowMs ? queue.pollFirstEntry() : queue.pollLastEntry()).getValue());
      into.limit(TUNING.remembered());
      calibration = null;
    }
  }
}
