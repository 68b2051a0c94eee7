package io.phaseway.streams.internal.conditions;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.solver.internal.conditions.Notice;
import io.phaseway.solver.internal.conditions.StateCounts;
import io.phaseway.streams.internal.intake.JsonMessage;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;

/**
 * A condition as it is stored: the message as it was sent, its times as they were read then, and
 * for a site's state the counts of all reports so far.
 */
record Entry(long atMs, long fromMs, long untilMs, byte[] json, StateCounts counts) {
  private static final int FORMAT = 2;

  JsonMessage message() {
    return JsonMessage.parse(json, null);
  }

  Entry with(StateCounts newCounts) {
    return new Entry(atMs, fromMs, untilMs, json, newCounts);
  }

  Entry from(long otherMs) {
    return new Entry(atMs, otherMs, untilMs, json, counts);
  }

  Entry with(byte[] newJson) {
    return new Entry(atMs, fromMs, untilMs, newJson, counts);
  }

  byte[] encode() {
    ByteWriter out =
        new ByteWriter(FORMAT)
            .whole(atMs)
            .whole(fromMs)
            .whole(untilMs)
            .text(new String(json, StandardCharsets.ISO_8859_1));
    write(out, counts.stoodS());
    counts
        .stoodS()
        .keySet()
        .forEach(state -> write(out, counts.changes().getOrDefault(state, Map.of())));
    return out.toBytes();
  }

  static Entry decode(byte[] bytes) {
    ByteReader in = new ByteReader(bytes, FORMAT, "a standing condition");
    Entry entry =
        new Entry(
            in.whole(),
            in.version() == 1 ? Notice.AT_ONCE : in.whole(),
            in.whole(),
            in.text().getBytes(StandardCharsets.ISO_8859_1),
            StateCounts.NONE);
    Map<String, Double> stoodS = read(in);
    Map<String, Map<String, Double>> changes = new TreeMap<>();
    stoodS.keySet().forEach(state -> changes.put(state, read(in)));
    return entry.with(new StateCounts(stoodS, changes));
  }

  private static void write(ByteWriter out, Map<String, Double> byState) {
    out.count(byState.size());
    byState.forEach((state, value) -> out.text(state).real(value));
  }

  private static Map<String, Double> read(ByteReader in) {
    Map<String, Double> byState = new LinkedHashMap<>();
    for (int left = in.count(); left > 0; left--) {
      byState.put(in.text(), (double) in.real());
    }
    return byState;
  }
}
