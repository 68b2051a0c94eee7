package io.phaseway.network.internal.text;

import java.io.IOException;
import java.io.Reader;

/** Counts the different rows of a table, far quicker than they are read. */
public final class DistinctRows {
  private DistinctRows() {}

  /** Stops at {@code most}. */
  public static int count(Reader text, int most) throws IOException {
    long[] hashes = new long[2 * most];
    char[] chars = new char[1 << 16];
    int rows = 0;
    long hash = 0;
    boolean quoted = false;
    for (int length = text.read(chars); length > 0; length = text.read(chars)) {
      for (int k = 0; k < length && rows < most; k++) {
        quoted ^= chars[k] == '"';
        if (quoted || (chars[k] != '\n' && chars[k] != '\r')) {
          hash = (hash + chars[k]) * 0x9e3779b97f4a7c15L;
        } else if (hash != 0) {
          rows += insert(hashes, hash) ? 1 : 0;
          hash = 0;
        }
      }
      if (rows == most) {
        return rows;
      }
    }
    return rows + (hash != 0 && insert(hashes, hash) ? 1 : 0);
  }

  private static boolean insert(long[] hashes, long hash) {
    int slot = (int) ((hash >>> 33) % hashes.length);
    while (hashes[slot] != 0 && hashes[slot] != hash) {
      slot = (slot + 1) % hashes.length;
    }
    boolean fresh = hashes[slot] == 0;
    hashes[slot] = hash;
    return fresh;
  }
}
