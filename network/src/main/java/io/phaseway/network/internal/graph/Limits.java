package io.phaseway.network.internal.graph;

import io.phaseway.network.BadInputException;

/** How large a network and its ids may be. Each limit is checked before the work it guards. */
public final class Limits {
  public static final int MAX_ID_LENGTH = 256;
  public static final int MAX_EDGES = 2_000_000;
  private static final long MAX_TURNS = 20_000_000;
  private static final int QUOTED_LENGTH = 60;

  private Limits() {}

  /** Users' text as a message shows it: in quotes, on one line, and cut if long. */
  public static String quote(String text) {
    String shown = text.length() > QUOTED_LENGTH ? text.substring(0, QUOTED_LENGTH) + "..." : text;
    return "'" + shown.replaceAll("\\p{Cc}", " ") + "'";
  }

  public static void checkEdges(long count) {
    if (count > MAX_EDGES) {
      throw new BadInputException(
          "the network has more than " + MAX_EDGES + " edges; cut it to the area that is driven");
    }
  }

  static void checkId(String id) {
    if (id.length() > MAX_ID_LENGTH) {
      throw new BadInputException(
          "the id " + quote(id) + " is longer than " + MAX_ID_LENGTH + " characters");
    }
  }

  /** Turns grow with the square of a junction's edges, so one false hub can exhaust memory. */
  static void checkTurns(Adjacency leaving, Adjacency entering, String[] nodeIds) {
    long total = 0;
    long most = 0;
    int hub = 0;
    for (int node = 0; node < nodeIds.length; node++) {
      int exits = leaving.start()[node + 1] - leaving.start()[node];
      long turns = (long) exits * (entering.start()[node + 1] - entering.start()[node]);
      total += turns;
      if (turns > most) {
        most = turns;
        hub = node;
      }
    }
    if (total > MAX_TURNS) {
      throw new BadInputException(
          "the network has more than %d turns; node %s alone has %d"
              .formatted(MAX_TURNS, quote(nodeIds[hub]), most));
    }
  }
}
