package io.phaseway.network.internal.rules;

import java.math.BigDecimal;
import java.time.LocalDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * When a rule holds, in the syntax of OpenStreetMap's conditional tags: {@code weight>7.5 AND Mo-Fr
 * 07:00-09:00}. All its parts must hold.
 */
public record Condition(List<Comparison> sizes, List<OpeningHours> hours) {
  public static final Condition ALWAYS = new Condition(List.of(), List.of());

  private static final int MOST_CHARS = 500;
  private static final Pattern COMPARISON =
      Pattern.compile("(?i)(?:max)?(height|width|length|weight)(?:rating)? ?([<>]=?) ?(.+)");

  /**
   * A vehicle's size against a limit. The operator is one of {@code >}, {@code >=}, {@code <} and
   * {@code <=}.
   */
  public record Comparison(Dimension dimension, String operator, double limit) {
    boolean holdsFor(VehicleKind kind) {
      double size = kind.size(dimension);
      return size == limit ? operator.endsWith("=") : (size > limit) == operator.startsWith(">");
    }

    @Override
    public String toString() {
      return dimension.text()
          + operator
          + BigDecimal.valueOf(limit).stripTrailingZeros().toPlainString();
    }
  }

  /** That a vehicle is over a limit. */
  public static Condition over(Dimension dimension, double limit) {
    return new Condition(List.of(new Comparison(dimension, ">", limit)), List.of());
  }

  /** Null if any part of it is not understood. */
  public static @Nullable Condition read(String text) {
    if (text.length() > MOST_CHARS) {
      return null;
    }
    List<Comparison> sizes = new ArrayList<>();
    List<OpeningHours> hours = new ArrayList<>();
    for (String part : text.replaceAll("[()]", " ").strip().split("(?i)\\s+AND\\s+", -1)) {
      Matcher size = COMPARISON.matcher(part);
      if (size.matches()) {
        Dimension dimension = Dimension.valueOf(size.group(1).toUpperCase(Locale.ROOT));
        sizes.add(new Comparison(dimension, size.group(2), dimension.read(size.group(3))));
      } else {
        OpeningHours read = OpeningHours.read(part);
        if (read == null) {
          return null;
        }
        hours.add(read);
      }
    }
    return sizes.stream().anyMatch(size -> Double.isNaN(size.limit))
        ? null
        : new Condition(sizes, hours);
  }

  public Condition and(Condition other) {
    return new Condition(
        Stream.concat(sizes.stream(), other.sizes.stream()).toList(),
        Stream.concat(hours.stream(), other.hours.stream()).toList());
  }

  boolean fits(VehicleKind kind) {
    return sizes.stream().allMatch(size -> size.holdsFor(kind));
  }

  boolean holdsAt(LocalDateTime time) {
    return hours.stream().allMatch(each -> each.holdsAt(time));
  }

  @Override
  public String toString() {
    return Stream.concat(sizes.stream(), hours.stream())
        .map(Object::toString)
        .collect(Collectors.joining(" AND "));
  }
}
