package io.phaseway.network.internal.text;

import java.util.regex.Pattern;

/** Keeps users' text from being run as a formula when a spreadsheet opens a written table. */
public final class Cells {
  private static final Pattern FORMULA = Pattern.compile("(?!-\\d+$)'*+[=+\\-@]");

  private Cells() {}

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
