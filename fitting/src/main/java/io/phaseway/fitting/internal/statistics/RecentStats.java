package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;

/**
 * The last minutes' traversals of an edge, fading, and how well such minutes have foretold the next
 * traversal.
 */
public final class RecentStats {
  private static final EdgeTuning TUNING = EdgeTuning.DEFAULT;
  public static final double FADE_MS = 60_000 * 25;

  /** Older traversals count for nothing. */
  public static final long LONGEST_MS = (long) (8 * FADE_MS);

  private static final long HOUR_MS = 3_600_000;

  private long atMs;
  private float weight;
  private float seconds;
  private float agesMs;
  private float surprise;
  private long settledMs;
  private float youngWeight;
  private float youngSurprise;
  private float pairs;
  private float products;

  RecentStats() {}

  RecentStats(ByteReader in) {
    atMs = in.whole();
    weight = in.real();
    seconds = in.real();
    agesMs = in.real();
    surprise = in.real();
    settledMs = in.whole();
    youngWeight = in.real();
    youngSurprise = in.real();
    pairs = in.real();
    products = in.real();
  }

  void write(ByteWriter out) {
    out.whole(atMs).real(weight).real(seconds).real(agesMs).real(surprise).whole(settledMs);
    out.real(youngWeight).real(youngSurprise).real(pairs).real(products);
  }

  /**
   * @param deviations how far the time lay from the usual, in standard deviations
   * @param doubtful whether one vehicle alone has set the edge's clock far ahead
   */
  void add(long reportMs, double time, double deviations, boolean doubtful) {
    if (weight == 0 || (doubtful && reportMs < atMs - HOUR_MS)) {
      fade(0);
      atMs = reportMs;
      settledMs = reportMs;
    }
    if (reportMs > atMs) {
      agesMs += weight * (float) (reportMs - atMs);
      fade((float) Math.exp((atMs - reportMs) / FADE_MS));
      atMs = reportMs;
    }
    if (atMs - settledMs > TUNING.settleMs()) {
      settledMs = atMs;
      youngWeight = 0;
      youngSurprise = 0;
    }
    float share = (float) Math.exp((reportMs - atMs) / FADE_MS);
    pairs += share * Math.max(0, weight - youngWeight);
    products += share * (float) deviations * (surprise - youngSurprise);
    weight += share;
    seconds += share * (float) time;
    agesMs += share * (float) (atMs - reportMs);
    surprise += share * (float) deviations;
    youngWeight += share;
    youngSurprise += share * (float) deviations;
  }

  void stretch(double factor) {
    seconds *= (float) factor;
  }

  void forget(double factor) {
    pairs *= (float) factor;
    products *= (float) factor;
  }

  public long atMs() {
    return atMs;
  }

  /** How many traversals the mean is still worth at an instant. */
  public double weightAt(long nowMs) {
    long ageMs = Math.abs(nowMs - atMs);
    return ageMs > LONGEST_MS ? 0 : weight * Math.exp(-ageMs / FADE_MS);
  }

  public double meanS() {
    return seconds / weight;
  }

  /** The mean instant of the traversals. */
  public long centreMs() {
    return atMs - (long) (agesMs / weight);
  }

  /** How many pairs of traversals, some minutes apart, the correlation rests on. */
  public double pairs() {
    return pairs;
  }

  public double correlation() {
    return pairs > 0 ? products / pairs : 0;
  }

  private void fade(float factor) {
    weight *= factor;
    seconds *= factor;
    agesMs *= factor;
    surprise *= factor;
    youngWeight *= factor;
    youngSurprise *= factor;
  }
}
