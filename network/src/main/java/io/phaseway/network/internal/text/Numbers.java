package io.phaseway.network.internal.text;

import java.text.Normalizer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Numbers as spreadsheets write them, with either decimal mark and with grouped thousands. */
final class Numbers {
  /** Stands for a decimal mark that is not known. */
  static final char UNKNOWN = '?';

  private static final Pattern PLAIN =
      Pattern.compile("[-+]?(\\d+[.,]?\\d*|[.,]\\d+)([eE][-+]?\\d+)?");
  private static final Pattern EITHER = Pattern.compile("[-+]?[1-9]\\d{0,2}[.,]\\d{3}");
  private static final Pattern GROUPED =
      Pattern.compile(
          "[-+]?[1-9]\\d{0,2}([., '\u2019])\\d{3}(?:\\1\\d{3}){0,5}(?:(?!\\1)([.,])\\d*)?");
  private static final int MAX_LENGTH = 64;

  private Numbers() {}

  /** Full-width digits, no-break spaces and the typographic minus become their plain forms. */
  static String plain(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFKC).replace('\u2212', '-');
  }

  /** A quick test for what most cells are: digits, with one point that cannot be a grouping. */
  static boolean isUsual(String text) {
    int first = text.startsWith("-") ? 1 : 0;
    int point = text.indexOf('.');
    for (int i = first; i < text.length(); i++) {
      if (i != point && (text.charAt(i) < '0' || text.charAt(i) > '9')) {
        return false;
      }
    }
    return point < 0 ? text.length() > first : point > first && text.length() - point != 4;
  }

  /** Whether the text, like 1,234, is one number or another depending on the decimal mark. */
  static boolean readsEitherWay(String text) {
    return EITHER.matcher(text).matches();
  }

  /** The decimal mark that this text proves, or {@link #UNKNOWN}. */
  static char markShownBy(String text) {
    if (readsEitherWay(text) || Double.isNaN(parse(text, UNKNOWN))) {
      return UNKNOWN;
    }
    Matcher grouped = GROUPED.matcher(text);
    if (grouped.matches() && grouped.group(2) == null) {
      return UNKNOWN;
    }
    int at = Math.max(text.lastIndexOf('.'), text.lastIndexOf(','));
    return at < 0 ? UNKNOWN : text.charAt(at);
  }

  /** The value, or NaN. The mark settles only what {@link #readsEitherWay}. */
  static double parse(String text, char decimalMark) {
    if (text.length() > MAX_LENGTH) {
      return Double.NaN;
    }
    if (PLAIN.matcher(text).matches()
        && (text.indexOf(decimalMark) >= 0 || !readsEitherWay(text))) {
      return Double.parseDouble(text.replace(',', '.'));
    }
    Matcher grouped = GROUPED.matcher(text);
    return grouped.matches()
        ? Double.parseDouble(text.replace(grouped.group(1), "").replace(',', '.'))
        : Double.NaN;
  }
}
