package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.rules.VehicleKind;
import java.util.ArrayList;
import java.util.List;

/** Which kinds of vehicle have driven one edge, how often, and how fast. */
public final class KindMix {
  /** So many traversals are remembered, which is enough for shares and follows a changing fleet. */
  private static final float REMEMBERED = 200;

  private static final int MOST_KINDS = 101;

  private final List<Share> shares = new ArrayList<>(1);

  /**
   * One kind's traversals: their weight, and the mean of the logarithm of their seconds plus one.
   */
  public record Share(String kind, float weight, float meanLog) {}

  KindMix() {}

  /** Before version 2 every vehicle was a car, and only the profile knows how fast they were. */
  KindMix(ByteReader in, ProfileStats profile) {
    if (in.version() == 1 && profile.weight() > 0) {
      shares.add(
          new Share(
              VehicleKind.CAR.name(),
              (float) Math.min(REMEMBERED, profile.weight()),
              (float) Math.log1p(profile.meanS())));
    }
    for (int left = in.version() == 1 ? 0 : in.below(MOST_KINDS + 1); left > 0; left--) {
      shares.add(
          new Share(
              in.flag() ? in.text().intern() : VehicleKind.CAR.name(), in.amount(), in.real()));
    }
  }

  public List<Share> shares() {
    return shares;
  }

  void add(String kind, double seconds) {
    int index = 0;
    float total = 1;
    for (Share share : shares) {
      total += share.weight;
    }
    while (index < shares.size() && !shares.get(index).kind.equals(kind)) {
      index++;
    }
    if (index == shares.size()) {
      shares.add(new Share(kind, 0, 0));
    }
    Share old = shares.get(index);
    float weight = old.weight + 1;
    shares.set(
        index,
        new Share(
            kind, weight, (float) (old.meanLog + (Math.log1p(seconds) - old.meanLog) / weight)));
    if (total > REMEMBERED) {
      float kept = REMEMBERED / total;
      shares.replaceAll(share -> new Share(share.kind, kept * share.weight, share.meanLog));
      shares.removeIf(share -> share.weight < 0.1 || shares.size() > MOST_KINDS);
    }
  }

  void stretch(double factor) {
    shares.replaceAll(
        share ->
            new Share(
                share.kind, share.weight, (float) Math.log1p(factor * Math.expm1(share.meanLog))));
  }

  void write(ByteWriter out) {
    out.count(shares.size());
    for (Share share : shares) {
      boolean named = !share.kind.equals(VehicleKind.CAR.name());
      (named ? out.flag(true).text(share.kind) : out.flag(false))
          .amount(share.weight)
          .real(share.meanLog);
    }
  }
}
