package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.fit.MixtureFitter;
import io.phaseway.fitting.internal.model.HyperErlang;
import io.phaseway.network.internal.graph.Network;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the models topic holds about an edge: its running statistics, those of the turns into it,
 * and its fitted shape. Nothing in it depends on another edge, so learners need not agree on
 * anything. The learner changes its own copy; a decoded one is never changed.
 */
public final class EdgeRecord {
  public static final int VERSION = 4;

  final ReportClock clock;
  final ProfileStats profile;
  final RecentStats recent;
  final KindMix kinds;
  final JamStats jamStats;
  final List<TurnStats> turns = new ArrayList<>(1);
  ShapeStats ratios;
  long observations;

  /** Null without slow reports. */
  @Nullable Jam jam;

  /** The fit to {@link #ratios}, whose mean is near 1; null while there are too few. */
  @Nullable HyperErlang fitted;

  EdgeRecord() {
    clock = new ReportClock();
    profile = new ProfileStats();
    recent = new RecentStats();
    kinds = new KindMix();
    jamStats = new JamStats();
    ratios = new ShapeStats();
  }

  /** Turns that this network does not have are left out. */
  public EdgeRecord(ByteReader in, Network network, int edge) {
    observations = in.longCount();
    clock = new ReportClock(in);
    jam = Jam.read(in);
    jamStats = new JamStats(in);
    profile = new ProfileStats(in);
    recent = new RecentStats(in);
    kinds = new KindMix(in, profile);
    ratios = in.version() < 3 || in.flag() ? new ShapeStats(in) : new ShapeStats();
    fitted = readShape(in);
    for (int left = in.count(); left > 0; left--) {
      TurnStats turn = new TurnStats(in, network, edge);
      if (turn.from >= 0 && network.turn(turn.from, edge) >= 0) {
        turns.add(turn);
      }
    }
  }

  /** When the newest report in an encoded record was made, without decoding the rest. */
  public static long newestMs(byte[] record) {
    ByteReader in = new ByteReader(record, VERSION, "the record of an edge");
    in.longCount();
    return new ReportClock(in).firstMs();
  }

  /**
   * Makes it the record of a road that takes so many times as long. Its shape stays; its turns and
   * its jam, which may be on another part of the road, do not.
   */
  public EdgeRecord stretch(double factor) {
    profile.stretch(factor);
    recent.stretch(factor);
    kinds.stretch(factor);
    turns.clear();
    jam = null;
    return this;
  }

  public ReportClock clock() {
    return clock;
  }

  public ProfileStats profile() {
    return profile;
  }

  public RecentStats recent() {
    return recent;
  }

  public KindMix kinds() {
    return kinds;
  }

  public List<TurnStats> turns() {
    return turns;
  }

  public ShapeStats ratios() {
    return ratios;
  }

  public long observations() {
    return observations;
  }

  public @Nullable Jam jam() {
    return jam;
  }

  public JamStats jamStats() {
    return jamStats;
  }

  public @Nullable HyperErlang fitted() {
    return fitted;
  }

  public ByteWriter write(Network network) {
    return write(network, true);
  }

  ByteWriter write(Network network, boolean withRatios) {
    ByteWriter out = new ByteWriter(VERSION, 768).count(observations);
    clock.write(out);
    Jam.write(out, jam);
    jamStats.write(out);
    profile.write(out);
    recent.write(out);
    kinds.write(out);
    out.flag(withRatios);
    if (withRatios) {
      ratios.write(out);
    }
    writeShape(out, fitted);
    out.count(turns.size());
    turns.forEach(turn -> turn.write(out, network));
    return out;
  }

  public @Nullable TurnStats turnFrom(int edge) {
    for (int k = 0; k < turns.size(); k++) {
      if (turns.get(k).from == edge) {
        return turns.get(k);
      }
    }
    return null;
  }

  static void writeShape(ByteWriter out, @Nullable HyperErlang shape) {
    out.count(shape == null ? 0 : shape.regimes());
    if (shape != null) {
      out.exact(shape.shift());
      for (int r = 0; r < shape.regimes(); r++) {
        out.exact(shape.weight(r)).count(shape.order(r) - 1L).exact(shape.rate(r));
      }
    }
  }

  static @Nullable HyperErlang readShape(ByteReader in) {
    int regimes = in.below(MixtureFitter.MOST_REGIMES + 1);
    if (regimes == 0) {
      return null;
    }
    double shift = in.exact();
    double[] weights = new double[regimes];
    int[] orders = new int[regimes];
    double[] rates = new double[regimes];
    for (int r = 0; r < regimes; r++) {
      weights[r] = in.exact();
      orders[r] = in.below(MixtureFitter.MOST_ORDER) + 1;
      rates[r] = in.exact();
    }
    return new HyperErlang(shift, weights, orders, rates);
  }
}
