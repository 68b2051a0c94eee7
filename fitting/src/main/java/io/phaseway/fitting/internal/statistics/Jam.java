package io.phaseway.fitting.internal.statistics;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What an edge's slow reports say of it. How far that is believed is learned for each grade.
 *
 * @param grade the strength of the evidence: see {@link #grade(int, int)}
 * @param seconds the time that the slow vehicles took
 * @param atMs when that was last confirmed
 */
public record Jam(int grade, float seconds, long atMs) {
  /** The slow vehicles have all got through. */
  static final int THROUGH = 0;

  /** One of them is still on the edge. */
  static final int STUCK = 1;

  /** They take as long as parking does. */
  static final int PARKED = 2;

  public static final int STATES = 3;

  /** Slow vehicles; any more add nothing. */
  static final int MOST_VEHICLES = 3;

  /** Several vehicles were slow, but one that came after them was not. */
  static final int CONTRADICTED = MOST_VEHICLES * STATES;

  public static final int GRADES = CONTRADICTED + 1;

  static int grade(int vehicles, int state) {
    return (Math.min(vehicles, MOST_VEHICLES) - 1) * STATES + state;
  }

  /** Format 1 knew only the jam of three vehicles. */
  static @Nullable Jam read(ByteReader in) {
    float seconds = in.real();
    return seconds > 0
        ? new Jam(
            in.version() == 1 ? grade(MOST_VEHICLES, THROUGH) : in.below(GRADES),
            seconds,
            in.whole())
        : null;
  }

  static void write(ByteWriter out, @Nullable Jam jam) {
    out.real(jam == null ? 0 : jam.seconds);
    if (jam != null) {
      out.count(jam.grade).whole(jam.atMs);
    }
  }

  /** Whether one tells something else than the other, which should be published at once. */
  public static boolean differ(@Nullable Jam one, @Nullable Jam other) {
    return (one == null || other == null)
        ? !Objects.equals(one, other)
        : one.grade != other.grade || Math.abs(one.seconds - other.seconds) > 0.1 * other.seconds;
  }
}
