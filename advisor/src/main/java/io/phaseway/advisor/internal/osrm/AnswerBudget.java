package io.phaseway.advisor.internal.osrm;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.phaseway.network.internal.graph.Cancellation;

/**
 * Counts what an answer's routes hold as they grow, and refuses the request before they outgrow the
 * memory. The number of coordinates does not bound this, since legs may be of any length.
 */
final class AnswerBudget {
  private static final int MOST_EDGES = 500_000;
  private static final int MOST_POINTS = 1_500_000;
  private static final int MOST_DETAIL_MB = 48;

  private long edges;
  private long points;
  private long detailBytes;

  void addEdges(int count) {
    edges += count;
    require(edges <= MOST_EDGES, MOST_EDGES + " edges; ask for it in parts");
  }

  void addPoints(int count) {
    points += count;
    require(points <= MOST_POINTS, MOST_POINTS + " points; ask for it in parts");
  }

  /** A step or an annotation as text, which takes a tenth of the memory of its tree. */
  RawValue addDetail(JsonNode json) {
    String text = json.toString();
    detailBytes += text.length();
    require(
        detailBytes <= MOST_DETAIL_MB * 1_000_000L,
        MOST_DETAIL_MB + " MB of steps and annotations; ask for less detail, or for it in parts");
    return new RawValue(text);
  }

  private static void require(boolean within, String limit) {
    Cancellation.check();
    if (!within) {
      throw new OsrmError("TooBig", "The route has more than " + limit);
    }
  }
}
