package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.SerializerProvider;
import java.io.IOException;

/**
 * Writes a number that was rounded to a few decimals, as all in advice are, without the search for
 * the shortest digits that any double needs.
 */
final class DecimalSerializer extends JsonSerializer<Double> {
  private static final int DECIMALS = 7;
  private static final double SCALE = 1e7;
  private static final int LONGEST = 18;

  @Override
  public void serialize(Double value, JsonGenerator out, SerializerProvider unused)
      throws IOException {
    long digits = Math.round(Math.abs(value) * SCALE);
    if (Math.abs(value) >= SCALE || digits / SCALE != Math.abs(value)) {
      out.writeNumber(value);
      return;
    }
    int decimals = DECIMALS;
    for (; decimals > 1 && digits % 10 == 0; decimals--) {
      digits /= 10;
    }
    char[] text = new char[LONGEST];
    int first = LONGEST;
    for (int place = -decimals; place <= 0 || digits > 0; place++) {
      if (place == 0) {
        text[--first] = '.';
      }
      text[--first] = (char) ('0' + digits % 10);
      digits /= 10;
    }
    if (value < 0) {
      text[--first] = '-';
    }
    out.writeNumber(text, first, LONGEST - first);
  }
}
