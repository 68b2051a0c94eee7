package io.phaseway.network.internal.text;

import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Keeps users' text from being run as a formula when a spreadsheet opens a written table. */
public final class Cells {
  private static final Pattern FORMULA = Pattern.compile("(?!-\\d+$)'*+[=+\\-@]");
  private static final Pattern WHOLE_NUMBER =
      Pattern.compile("(-?\\d{1,19})[.,]0{1,9}|-?[1-9]\\d{0,2}(?:[.,\\h]\\d{3}){1,6}");
  private static final Pattern REWRITTEN =
      Pattern.compile("-?(?:\\d+[.,]0|\\d(?:[.,]\\d+)?[eE]\\+\\d+|\\d{1,3}(?:[,\\h]\\d{3}){1,6})");

  private Cells() {}

  /** A numeric id as it was before a spreadsheet made it 1234.0 or 1,234; any other id as it is. */
  public static String unformatted(String id) {
    Matcher number = WHOLE_NUMBER.matcher(id);
    if (!number.matches()) {
      return id;
    }
    return number.group(1) != null ? number.group(1) : id.replaceAll("[.,\\h]", "");
  }

  /** Whether an id looks like a number that a spreadsheet has rewritten. */
  public static boolean looksRewritten(String id) {
    return REWRITTEN.matcher(id).matches();
  }

  /** Puts an apostrophe before a text that would start a formula. */
  public static String guard(String text) {
    return FORMULA.matcher(text).lookingAt() ? "'" + text : text;
  }

  /** The cell's text without padding, and without the apostrophe of {@link #guard}. */
  static String clean(String cell) {
    int start = 0;
    int end = cell.length();
    while (start < end && isPadding(cell.charAt(start))) {
      start++;
    }
    while (start < end && isPadding(cell.charAt(end - 1))) {
      end--;
    }
    boolean guarded =
        cell.startsWith("'", start) && FORMULA.matcher(cell).region(start + 1, end).lookingAt();
    return cell.substring(guarded ? start + 1 : start, end);
  }

  private static boolean isPadding(char c) {
    return c <= ' ' || Character.isSpaceChar(c) || c == '\uFEFF' || c == '\u200B';
  }
}
