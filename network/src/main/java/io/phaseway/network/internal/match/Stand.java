package io.phaseway.network.internal.match;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The newest run of a vehicle's fixes that stay at one spot. A driving vehicle starts a new run
 * with nearly every fix.
 *
 * @param lat of the mean of the fixes
 * @param sinceMs the fix before the first, since the vehicle came at some time after that one
 * @param still whether the newest fix reported no speed
 */
record Stand(
    double lat, double lon, int fixes, long sinceMs, long firstMs, long lastMs, boolean still) {
  private static final StandTuning TUNING = StandTuning.DEFAULT;

  static Stand at(Fix fix, long sinceMs) {
    return new Stand(fix.lat(), fix.lon(), 1, sinceMs, fix.atMs(), fix.atMs(), isStill(fix));
  }

  double seconds() {
    return (lastMs - firstMs) / 1000.0;
  }

  /** Whether the vehicle was seen to stand, and did not merely pass. */
  boolean isSeen() {
    return fixes > 1 || still;
  }

  boolean holds(Fix fix) {
    boolean known = seconds() >= TUNING.knownS() || (still && isStill(fix));
    boolean moving = fix.speedKmh() > TUNING.movingKmh();
    return !moving && fix.distanceM(lat, lon) <= (known ? 2 : 1) * TUNING.radiusM();
  }

  /** Whether a fix that it holds is drift, and says nothing of where the vehicle is. */
  boolean absorbs(Fix fix) {
    return fix.atMs() - firstMs >= 1000 * TUNING.settledS() || (still && isStill(fix));
  }

  Stand plus(Fix fix) {
    return new Stand(
        lat + (fix.lat() - lat) / (fixes + 1),
        lon + (fix.lon() - lon) / (fixes + 1),
        fixes + 1,
        sinceMs,
        firstMs,
        fix.atMs(),
        isStill(fix));
  }

  void write(DataOutput out) throws IOException {
    out.writeDouble(lat);
    out.writeDouble(lon);
    out.writeInt(fixes);
    out.writeLong(sinceMs);
    out.writeLong(firstMs);
    out.writeLong(lastMs);
    out.writeBoolean(still);
  }

  static Stand read(DataInput in) throws IOException {
    return new Stand(
        in.readDouble(),
        in.readDouble(),
        in.readInt(),
        in.readLong(),
        in.readLong(),
        in.readLong(),
        in.readBoolean());
  }

  private static boolean isStill(Fix fix) {
    return fix.speedKmh() < TUNING.stillKmh();
  }
}
