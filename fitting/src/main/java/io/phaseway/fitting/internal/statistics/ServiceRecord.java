package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.fit.MixtureFitter;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.model.Shapes;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Objects;

/**
 * How long the fleet's vehicles stay at their stops, as multiples of the time that the office
 * stated. Short, middling and long stops are kept apart, since parking adds more to a short one.
 */
public final class ServiceRecord implements FleetRecord {
  private static final int VERSION = 1;
  private static final EdgeTuning TUNING = EdgeTuning.DEFAULT;
  private static final double[] LONGEST_OF_CLASS_S = {180, 720, Double.POSITIVE_INFINITY};

  private final ShapeStats[] ratios = new ShapeStats[LONGEST_OF_CLASS_S.length];
  private final HyperErlang[] shapes = new HyperErlang[ratios.length];
  private final BitSet unfitted = new BitSet();

  public ServiceRecord() {
    Arrays.setAll(ratios, unused -> new ShapeStats());
    Arrays.fill(shapes, PhGraph.STATED_SERVICE);
  }

  public ServiceRecord(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, VERSION, "the record of service times");
    for (int k = 0; k < ratios.length; k++) {
      ratios[k] = new ShapeStats(in);
      shapes[k] = Objects.requireNonNullElse(EdgeRecord.readShape(in), PhGraph.STATED_SERVICE);
    }
  }

  /** Fits what has changed first. */
  @Override
  public byte[] toBytes() {
    unfitted.stream().forEach(k -> shapes[k] = fit(ratios[k]));
    unfitted.clear();
    ByteWriter out = new ByteWriter(VERSION);
    for (int k = 0; k < ratios.length; k++) {
      ratios[k].write(out);
      EdgeRecord.writeShape(out, shapes[k]);
    }
    return out.toBytes();
  }

  @Override
  public void learn(Lesson lesson) {
    if (!(lesson instanceof Lesson.Service service)) {
      return;
    }
    double ratio = service.tookS() / service.statedS();
    if (service.statedS() > 0 && ratio >= 0 && Double.isFinite(ratio)) {
      int k = classOf(service.statedS());
      ratios[k].add(ratio);
      ratios[k].scale(Math.min(1, TUNING.rememberedStops() / ratios[k].weight()));
      unfitted.set(k);
    }
  }

  /** The time at a stop, in multiples of its stated time. */
  public HyperErlang shape(double statedS) {
    return shapes[classOf(statedS)];
  }

  private static HyperErlang fit(ShapeStats seen) {
    double mean =
        (seen.weight() * seen.moment(1) + TUNING.statedStops())
            / (seen.weight() + TUNING.statedStops());
    if (seen.weight() < 2 * TUNING.fewestToFit()) {
      return HyperErlang.withMoments(
          mean,
          mean
              * Math.sqrt(
                  seen.spread(TUNING.statedStops(), Shapes.variance(PhGraph.STATED_SERVICE))));
    }
    HyperErlang fitted = MixtureFitter.EDGES.select(seen.sample()).shape();
    return fitted.scaled(mean / fitted.mean());
  }

  private static int classOf(double statedS) {
    int k = 0;
    while (statedS > LONGEST_OF_CLASS_S[k]) {
      k++;
    }
    return k;
  }
}
