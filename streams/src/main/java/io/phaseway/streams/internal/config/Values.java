package io.phaseway.streams.internal.config;

import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.Times;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Readers for the kinds of setting. Each says what it expected, and never repeats the text. */
final class Values {
  static final Function<String, Path> PATH =
      expecting("a path; beyond ASCII, set LANG=C.UTF-8", Path::of);
  static final Function<String, Instant> INSTANT =
      expecting(
          "a time such as 2026-03-02T07:00:00Z",
          text -> Instant.ofEpochMilli(new Times(ReadOptions.DEFAULT).epochMs(text)));

  private static final Pattern DURATION = Pattern.compile("(\\d{1,9}) ?(ms|s|m|h|d)");
  private static final Pattern ADDRESS = Pattern.compile("(\\w+://)?[\\w.:\\[\\]%-]+:\\d{1,5}");

  private Values() {}

  static Function<String, Integer> whole(int least, int most) {
    return text -> {
      expect(
          text.matches("\\d{1,10}")
              && Long.parseLong(text) >= least
              && Long.parseLong(text) <= most,
          "a whole number from " + least + " to " + most);
      return Integer.valueOf(text);
    };
  }

  static Function<String, Duration> duration(String least, String most) {
    return text -> {
      Duration value = duration(text);
      expect(
          value.compareTo(duration(least)) >= 0 && value.compareTo(duration(most)) <= 0,
          "a duration from " + least + " to " + most);
      return value;
    };
  }

  private static Duration duration(String text) {
    Matcher parts = DURATION.matcher(text.toLowerCase(Locale.ROOT));
    expect(parts.matches(), "a duration such as 50ms, 30s, 10m, 2h or 7d");
    long count = Long.parseLong(parts.group(1));
    return switch (parts.group(2)) {
      case "ms" -> Duration.ofMillis(count);
      case "s" -> Duration.ofSeconds(count);
      case "m" -> Duration.ofMinutes(count);
      case "h" -> Duration.ofHours(count);
      default -> Duration.ofDays(count);
    };
  }

  static Function<String, String> matching(String pattern, String expected) {
    return text -> {
      expect(text.matches(pattern), expected);
      return text;
    };
  }

  static boolean yesOrNo(String text) {
    expect(text.matches("(?i)true|false|yes|no|1|0"), "true or false");
    return text.matches("(?i)true|yes|1");
  }

  static String addresses(String text) {
    List<String> addresses = List.of(text.split("\\s*,\\s*", -1));
    expect(addresses.stream().allMatch(ADDRESS.asMatchPredicate()), "HOST:PORT, or several");
    return String.join(",", addresses);
  }

  static <E extends Enum<E>> Function<String, E> oneOf(Class<E> type, String expected) {
    return expecting(expected, text -> Enum.valueOf(type, text.toUpperCase(Locale.ROOT)));
  }

  /** Puts what was expected in place of a parser's own complaint. */
  static <T> Function<String, T> expecting(String expected, Function<String, T> parser) {
    return text -> {
      try {
        return parser.apply(text);
      } catch (RuntimeException e) {
        throw new IllegalArgumentException(expected, e);
      }
    };
  }

  private static void expect(boolean met, String expected) {
    if (!met) {
      throw new IllegalArgumentException(expected);
    }
  }
}
