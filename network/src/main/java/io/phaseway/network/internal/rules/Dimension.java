package io.phaseway.network.internal.rules;

import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What a limit can be set on. Weights are in tonnes, and the rest in metres. */
public enum Dimension {
  HEIGHT,
  WIDTH,
  LENGTH,
  WEIGHT;

  private static final String NUMBER = "(\\d{1,6}(?:[.,]\\d{1,9})?)";
  private static final Pattern FEET_AND_INCHES =
      Pattern.compile(
          NUMBER
              + " ?(?:'|’|′|ft|feet|foot)[ -]?(?:"
              + NUMBER
              + " ?(?:\"|''|”|″|in|inch|inches)?)?");
  private static final Pattern WITH_UNIT = Pattern.compile(NUMBER + " ?([a-z]*)\\.?");
  private static final Pattern GROUPED = Pattern.compile("(?<=\\d)[.,](?=\\d{3} ?(kg|lb))");
  private static final Map<String, Double> METRES =
      Map.of(
          "", 1.0, "m", 1.0, "meter", 1.0, "meters", 1.0, "metre", 1.0, "metres", 1.0, "cm", 0.01,
          "mm", 0.001, "in", 0.0254);
  private static final Map<String, Double> TONNES =
      Map.of(
          "",
          1.0,
          "t",
          1.0,
          "ton",
          1.0,
          "tons",
          1.0,
          "tonne",
          1.0,
          "tonnes",
          1.0,
          "kg",
          0.001,
          "st",
          0.90718474,
          "lbs",
          0.00045359237,
          "lb",
          0.00045359237);

  public String text() {
    return name().toLowerCase(Locale.ROOT);
  }

  public String unit() {
    return this == WEIGHT ? "t" : "m";
  }

  /**
   * Reads a measure as mappers write it, such as {@code 3,8 m}, {@code 12'6"} or {@code 7500 kg};
   * NaN if it cannot.
   */
  public double read(String written) {
    String text = GROUPED.matcher(written.strip().toLowerCase(Locale.ROOT)).replaceAll("");
    Matcher feet = FEET_AND_INCHES.matcher(text);
    Matcher plain = WITH_UNIT.matcher(text);
    double value = Double.NaN;
    if (this != WEIGHT && feet.matches()) {
      value =
          0.3048 * number(feet.group(1))
              + (feet.group(2) == null ? 0 : 0.0254 * number(feet.group(2)));
    } else if (plain.matches()) {
      value =
          number(plain.group(1))
              * (this == WEIGHT ? TONNES : METRES).getOrDefault(plain.group(2), Double.NaN);
    }
    return Math.rint(1000 * value) / 1000;
  }

  private static double number(String digits) {
    return Double.parseDouble(digits.replace(',', '.'));
  }
}
