package io.phaseway.fitting.internal.calibration;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.Calibration;
import io.phaseway.fitting.internal.model.Stretch;
import io.phaseway.fitting.internal.statistics.FleetRecord;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What is learned from whole trips: the calibration, and promises against what came of them. */
public final class CalibrationRecord implements FleetRecord {
  private static final int VERSION = 2;
  private static final int BANDS = 10;

  // For each band: trips, the sum of their promises, and those on time.
  private final double[] promises = new double[3 * BANDS];

  private final Calibrator calibrator;
  private long outcomes;

  public CalibrationRecord() {
    calibrator = new Calibrator();
  }

  public CalibrationRecord(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, VERSION, "the fleet's record");
    Arrays.setAll(promises, k -> in.exact());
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
    Arrays.stream(promises).forEach(out::exact);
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
      int band = Math.min(BANDS - 1, (int) (promise.probability() * BANDS));
      promises[3 * band]++;
      promises[3 * band + 1] += promise.probability();
      promises[3 * band + 2] += promise.onTime() ? 1 : 0;
    }
  }

  public Promises promises() {
    List<Promises.Band> bands = new ArrayList<>();
    for (int k = 0; k < promises.length; k += 3) {
      if (promises[k] > 0) {
        bands.add(
            new Promises.Band(
                (long) promises[k], promises[k + 1] / promises[k], promises[k + 2] / promises[k]));
      }
    }
    return new Promises(outcomes, bands);
  }

  // One NaN in a running sum would stay for good.
  private static boolean usable(Lesson.Outcome outcome) {
    Stretch stretch = outcome.stretch();
    return stretch.meanS() > 0
        && stretch.logVariance() > 0
        && outcome.tookS() >= 0
        && Double.isFinite(
            stretch.meanS() + outcome.tookS() + Arrays.stream(stretch.features()).sum());
  }
}
