package io.phaseway.fitting.internal.calibration;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** Promises by their chance, with how many came true. */
final class PromiseCounts {
  private static final int BANDS = 10;

  /** For each band: trips, the sum of their promises, and those on time. */
  private final double[] sums = new double[3 * BANDS];

  void add(double probability, boolean onTime) {
    int band = Math.min(BANDS - 1, (int) (probability * BANDS));
    sums[3 * band]++;
    sums[3 * band + 1] += probability;
    sums[3 * band + 2] += onTime ? 1 : 0;
  }

  void add(PromiseCounts other) {
    Arrays.setAll(sums, k -> sums[k] + other.sums[k]);
  }

  List<Promises.Band> bands() {
    List<Promises.Band> bands = new ArrayList<>();
    for (int k = 0; k < sums.length; k += 3) {
      if (sums[k] > 0) {
        bands.add(new Promises.Band((long) sums[k], sums[k + 1] / sums[k], sums[k + 2] / sums[k]));
      }
    }
    return bands;
  }

  void write(ByteWriter out) {
    Arrays.stream(sums).forEach(out::exact);
  }

  void read(ByteReader in) {
    Arrays.setAll(sums, k -> in.exact());
  }
}
