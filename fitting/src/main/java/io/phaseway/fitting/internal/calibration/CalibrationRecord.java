package io.phaseway.fitting.internal.calibration;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.statistics.FleetRecord;
import java.util.Arrays;

/** What is learned from whole trips: the calibration, and promises against what came of them. */
public final class CalibrationRecord implements FleetRecord {
  private static final int VERSION = 3;

  private final PromiseCounts kept = new PromiseCounts();
  private final PromiseCounts strayed = new PromiseCounts();
  private final Calibrator calibrator;
  private long outcomes;

  public CalibrationRecord() {
    calibrator = new Calibrator();
  }

  public CalibrationRecord(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, VERSION, "the fleet's record");
    kept.read(in);
    if (in.version() > 2) {
      strayed.read(in);
    }
    outcomes = in.longCount();
    calibrator = new Calibrator(in);
  }

  @Override
  public byte[] toBytes() {
    return encode(false);
  }

  /** The published record and the outcomes that are still held back. */
  @Override
  public byte[] toState() {
    return encode(true);
  }

  private byte[] encode(boolean asState) {
    ByteWriter out = new ByteWriter(VERSION);
    kept.write(out);
    strayed.write(out);
    calibrator.write(out.count(outcomes), asState);
    return out.toBytes();
  }

  public Calibration calibration() {
    return calibrator.calibration();
  }

  @Override
  public void learn(Lesson lesson) {
    if (lesson instanceof Lesson.Outcome outcome && usable(outcome)) {
      outcomes++;
      calibrator.learn(outcome);
    }
    if (lesson instanceof Lesson.Promise promise
        && promise.probability() >= 0
        && promise.probability() <= 1) {
      (promise.keptToAdvice() ? kept : strayed).add(promise.probability(), promise.onTime());
    }
    if (lesson instanceof Lesson.AdvisedTrip trip && trip.drivenS() > 0) {
      calibrator.learn(trip);
    }
  }

  public Promises promises() {
    PromiseCounts all = new PromiseCounts();
    all.add(kept);
    all.add(strayed);
    return new Promises(outcomes, all.bands(), kept.bands());
  }

  // One NaN in a running sum would stay for good.
  private static boolean usable(Lesson.Outcome outcome) {
    Stretch stretch = outcome.stretch();
    return stretch.meanS() > 0
        && stretch.logVariance(outcome.driver()) > 0
        && outcome.tookS() >= 0
        && Double.isFinite(
            stretch.meanS()
                + outcome.tookS()
                + Arrays.stream(stretch.features(outcome.driver())).sum());
  }
}
