package io.phaseway.network.internal.text;

import java.nio.charset.Charset;
import java.time.Instant;
import java.time.ZoneId;
import org.jspecify.annotations.Nullable;

/**
 * What a file may leave unsaid. Null means that the user has not said it either.
 *
 * @param zone of times without an offset
 * @param startTime the instant that a simulation's second 0 stands for
 * @param encoding of text that is not Unicode
 * @param dateOrder of dates such as 02/03/2026
 */
public record ReadOptions(
    @Nullable ZoneId zone,
    @Nullable Instant startTime,
    @Nullable Charset encoding,
    @Nullable DateOrder dateOrder) {
  public static final ReadOptions DEFAULT = new ReadOptions(null, null, null, null);

  /** Whether the day or the month comes first. */
  public enum DateOrder {
    DMY,
    MDY
  }
}
