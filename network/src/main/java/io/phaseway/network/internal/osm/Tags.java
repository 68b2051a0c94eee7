package io.phaseway.network.internal.osm;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;

/** The tags of a way, a node or a relation. Values are read in lower case. */
record Tags(Map<String, String> all) {
  boolean has(String key) {
    return all.containsKey(key);
  }

  /** Empty if the key is absent. */
  String get(String key) {
    return all.getOrDefault(key, "").strip().toLowerCase(Locale.ROOT);
  }

  boolean is(String key, String... values) {
    return has(key) && Arrays.asList(values).contains(get(key));
  }

  /** The values of a tag that lists several. */
  List<String> values(String key) {
    return Arrays.stream(get(key).split("[;,]", -1)).map(String::strip).toList();
  }
}
