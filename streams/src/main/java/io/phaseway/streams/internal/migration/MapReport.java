package io.phaseway.streams.internal.migration;

import java.util.List;

/**
 * What the last change of the network did to the stored state, as {@code /status} shows it.
 *
 * @param followed the old edges that were split, merged or renumbered, and found again
 * @param droppedCount how many things could not follow
 * @param dropped the first of them, conditions before models
 */
public record MapReport(String at, int followed, int droppedCount, List<Dropped> dropped) {
  static final int MOST_LISTED = 200;

  /**
   * Something that is no longer in use.
   *
   * @param kind the type of a condition, or {@code model} for what was learned
   * @param id of the old edge or junction
   */
  public record Dropped(String kind, String id) {}
}
