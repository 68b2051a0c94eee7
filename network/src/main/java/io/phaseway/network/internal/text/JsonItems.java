package io.phaseway.network.internal.text;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.function.ObjLongConsumer;
import java.util.regex.Pattern;

/** A file of many JSON objects: one to a line, indented one after another, or in an array. */
public final class JsonItems {
  private static final int MAX_LINE = 1 << 20;
  private static final Pattern NOT_LINES = Pattern.compile("\\s*(\\[|\\{[ \\t]*[\\r\\n])");

  private JsonItems() {}

  /** Hands over each object with its line. Those refused as bad items are counted in the report. */
  public static void forEach(Source source, ObjLongConsumer<JsonNode> consumer) throws IOException {
    if (NOT_LINES.matcher(source.head()).lookingAt()) {
      sequence(source, consumer);
      return;
    }
    StringBuilder line = new StringBuilder();
    char[] chars = new char[1 << 14];
    long number = 1;
    char before = 0;
    for (int count = source.text().read(chars); count >= 0; count = source.text().read(chars)) {
      for (int i = 0; i < count; before = chars[i++]) {
        if (chars[i] == '\r' || (chars[i] == '\n' && before != '\r')) {
          line(source, line.toString(), number++, consumer);
          line.setLength(0);
        } else if (chars[i] != '\n' && chars[i] != '\uFEFF') {
          line.append(chars[i]);
        }
      }
      if (line.length() > MAX_LINE) {
        throw source.error("line " + number + " is longer than " + MAX_LINE + " characters");
      }
    }
    line(source, line.toString(), number, consumer);
  }

  private static void line(
      Source source, String text, long number, ObjLongConsumer<JsonNode> consumer)
      throws IOException {
    if (text.strip().equals("```")) {
      return;
    }
    try (JsonParser parser = JsonFiles.JSON.createParser(text)) {
      while (parser.nextToken() != null) {
        offer(source, JsonFiles.JSON.readTree(parser), number, consumer);
      }
    } catch (JsonProcessingException e) {
      String column = e.getLocation() == null ? "" : ", column " + e.getLocation().getColumnNr();
      source.report().leaveOut(Table.BAD_ROWS, "line " + number + column + ": " + JsonFiles.why(e));
    }
  }

  private static void sequence(Source source, ObjLongConsumer<JsonNode> consumer)
      throws IOException {
    try (JsonParser parser = JsonFiles.JSON.createParser(source.text())) {
      try {
        for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
          if (token != JsonToken.START_ARRAY && token != JsonToken.END_ARRAY) {
            long number = parser.currentTokenLocation().getLineNr();
            offer(source, JsonFiles.JSON.readTree(parser), number, consumer);
          }
        }
      } catch (JsonProcessingException e) {
        throw source.error(JsonFiles.location(parser.currentLocation()) + ": " + JsonFiles.why(e));
      }
    }
  }

  private static void offer(
      Source source, JsonNode item, long number, ObjLongConsumer<JsonNode> consumer) {
    try {
      if (!item.isObject()) {
        throw new BadItemException("not a JSON object");
      }
      consumer.accept(item, number);
    } catch (BadItemException e) {
      source.report().leaveOut(Table.BAD_ROWS, "line " + number + ": " + e.why());
    }
  }
}
