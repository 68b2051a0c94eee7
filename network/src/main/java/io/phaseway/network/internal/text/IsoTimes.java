package io.phaseway.network.internal.text;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.time.LocalDate;

/** Writes instants exactly as {@link Instant#toString} does, in a fraction of its time. */
public final class IsoTimes {
  private static final long DAY_MS = 86_400_000;
  private static final long YEAR_10000_MS = 253_402_300_800_000L;
  private static final byte[] PATTERN =
      "0000-00-00T00:00:00.000Z".getBytes(StandardCharsets.ISO_8859_1);
  private static final int TO_SECONDS = 19;

  private IsoTimes() {}

  /** In UTC, with milliseconds unless they are 0. */
  public static String text(long atMs) {
    if (atMs < 0 || atMs >= YEAR_10000_MS) {
      return Instant.ofEpochMilli(atMs).toString();
    }
    LocalDate day = LocalDate.ofEpochDay(atMs / DAY_MS);
    int ms = (int) (atMs % DAY_MS);
    byte[] text = PATTERN.clone();
    digits(text, 3, day.getYear());
    digits(text, 6, day.getMonthValue());
    digits(text, 9, day.getDayOfMonth());
    digits(text, 12, ms / 3_600_000);
    digits(text, 15, ms / 60_000 % 60);
    digits(text, 18, ms / 1000 % 60);
    digits(text, 22, ms % 1000);
    int length = ms % 1000 == 0 ? TO_SECONDS + 1 : text.length;
    text[length - 1] = 'Z';
    return new String(text, 0, length, StandardCharsets.ISO_8859_1);
  }

  private static void digits(byte[] text, int last, int value) {
    for (int at = last, left = value; left > 0; left /= 10) {
      text[at--] = (byte) ('0' + left % 10);
    }
  }
}
