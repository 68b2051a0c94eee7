package io.phaseway.network.internal.graph;

import java.util.Collection;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.commons.text.similarity.LevenshteinDistance;

/**
 * Finds the id that a mistyped one was meant to be. A search reads every id, so searches are
 * rationed: in a flood of unknown ids most go without a hint, and the cost per id stays constant.
 */
public final class Suggestions {
  private static final LevenshteinDistance NEAR = new LevenshteinDistance(2);
  private static final long SAVED_COMPARISONS = Limits.MAX_EDGES;
  private static final long COMPARISONS_EARNED_PER_ID = 100;

  private final AtomicLong credit = new AtomicLong(SAVED_COMPARISONS);

  /** The end of an error message, or an empty text. */
  public String hint(String unknown, Collection<String> ids) {
    long saved =
        credit.updateAndGet(c -> Math.min(SAVED_COMPARISONS, c + COMPARISONS_EARNED_PER_ID));
    if (saved < ids.size() || unknown.length() > Limits.MAX_ID_LENGTH) {
      return "";
    }
    credit.addAndGet(-ids.size());
    String wanted = unknown.strip().toLowerCase(Locale.ROOT);
    String best = null;
    int least = Math.min(NEAR.getThreshold(), wanted.length() / 2);
    for (String id : ids) {
      int distance = NEAR.apply(wanted, id.toLowerCase(Locale.ROOT));
      if (distance >= 0
          && (distance < least
              || (distance == least && (best == null || id.compareTo(best) < 0)))) {
        least = distance;
        best = id;
      }
    }
    return best == null ? "" : "; did you mean " + Limits.quote(best) + "?";
  }
}
