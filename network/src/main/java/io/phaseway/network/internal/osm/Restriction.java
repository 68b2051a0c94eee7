package io.phaseway.network.internal.osm;

import io.phaseway.network.internal.osm.Elements.Member;
import io.phaseway.network.internal.text.SkippedRows;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A turn restriction that binds cars. It passes through either one node or a chain of ways.
 *
 * @param kind such as {@code no_left_turn} or {@code only_straight_on}
 */
record Restriction(
    long id, String kind, List<Long> from, List<Long> viaNodes, List<Long> viaWays, List<Long> to) {
  private static final String MALFORMED = "malformed turn restrictions";

  /**
   * The restriction that a relation states, or null; the report counts those that are passed by.
   */
  static @Nullable Restriction of(
      long id, List<Member> members, Map<String, String> tags, SkippedRows report) {
    List<String> keys =
        Stream.concat(
                CarRules.CAR_KINDS.stream().map(kind -> "restriction:" + kind),
                Stream.of("restriction"))
            .toList();
    if (!keys.contains(CarRules.tag(tags, "type"))) {
      return null;
    }
    String kind =
        keys.stream()
            .filter(tags::containsKey)
            .findFirst()
            .map(key -> CarRules.tag(tags, key))
            .orElse("");
    if (kind.isEmpty() && keys.stream().anyMatch(key -> tags.containsKey(key + ":conditional"))) {
      report.leaveOut("turn restrictions that hold only at times", "relation " + id);
      return null;
    }
    boolean forOthers =
        kind.isEmpty() && tags.keySet().stream().anyMatch(key -> key.startsWith("restriction:"));
    if (forOthers
        || CarRules.values(tags, "except").stream().anyMatch(CarRules.CAR_KINDS::contains)) {
      return null;
    }
    Restriction restriction =
        new Restriction(
            id,
            kind,
            refs(members, "way", "from"),
            refs(members, "node", "via"),
            refs(members, "way", "via"),
            refs(members, "way", "to"));
    if (!restriction.isWellFormed()) {
      report.leaveOut(MALFORMED);
      return null;
    }
    return restriction;
  }

  /** Whether it names the one turn allowed, rather than one that is banned. */
  boolean isOnly() {
    return kind.startsWith("only_");
  }

  private boolean isWellFormed() {
    // A ban on turning at a red light leaves the turn itself open.
    boolean bans = (isOnly() || kind.startsWith("no_")) && !kind.endsWith("_on_red");
    return bans
        && !from.isEmpty()
        && !to.isEmpty()
        && viaNodes.size() == (viaWays.isEmpty() ? 1 : 0);
  }

  private static List<Long> refs(List<Member> members, String type, String role) {
    return members.stream()
        .filter(member -> member.type().equals(type) && member.role().equals(role))
        .map(Member::ref)
        .toList();
  }
}
