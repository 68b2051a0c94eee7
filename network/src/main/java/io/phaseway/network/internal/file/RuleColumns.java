package io.phaseway.network.internal.file;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.rules.Dimension;
import io.phaseway.network.internal.rules.RoadRule;
import io.phaseway.network.internal.rules.RoadRule.Effect;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.Row;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * The columns of the network CSV that hold an edge's rules. The usual rules have one each, and the
 * rest go to {@code rules}.
 */
final class RuleColumns {
  static final Column RULES = Column.of("rules");

  private static final Map<Dimension, Column> LIMITS = new EnumMap<>(Dimension.class);
  private static final Column CLOSED_TO = Column.of("closed_to");
  private static final Column LOCAL_FOR = Column.of("local_for");
  private static final Column TOLL = Column.of("toll");
  private static final double MOST = 1000;

  static {
    for (Dimension each : Dimension.values()) {
      LIMITS.put(each, Column.of("max_" + each.text() + "_" + each.unit(), "max_" + each.text()));
    }
  }

  private RuleColumns() {}

  static List<Column> header() {
    return Stream.concat(LIMITS.values().stream(), Stream.of(CLOSED_TO, LOCAL_FOR, TOLL, RULES))
        .toList();
  }

  /** A rule that cannot be read costs its row, since the edge may be closed by it. */
  static List<RoadRule> read(Row row) {
    List<RoadRule> rules = new ArrayList<>();
    LIMITS.forEach(
        (dimension, column) -> {
          // Exports write 0 where there is no limit.
          double limit = row.number(column, 0, MOST, dimension.unit());
          if (limit > 0) {
            rules.add(RoadRule.limit(dimension, limit));
          }
        });
    rules.addAll(
        cell(
            row, CLOSED_TO, text -> List.of(RoadRule.of(Effect.CLOSED, VehicleClass.allOf(text)))));
    rules.addAll(
        cell(row, LOCAL_FOR, text -> List.of(RoadRule.of(Effect.LOCAL, VehicleClass.allOf(text)))));
    if (!row.lacks(TOLL) && !row.text(TOLL).matches("(?i)no|false|0")) {
      rules.add(RoadRule.of(Effect.TOLL, VehicleClass.ALL));
    }
    rules.addAll(cell(row, RULES, RoadRule::read));
    return rules;
  }

  static List<RoadRule> cell(Row row, Column column, Function<String, List<RoadRule>> read) {
    try {
      return row.lacks(column) ? List.of() : read.apply(row.text(column));
    } catch (BadInputException e) {
      throw row.bad(column, "cannot be read: " + e.getMessage());
    }
  }

  /** The cells under the {@link #header}. */
  static List<String> write(List<RoadRule> rules) {
    List<RoadRule> rest = new ArrayList<>(rules);
    List<String> cells = new ArrayList<>();
    for (Dimension dimension : LIMITS.keySet()) {
      cells.add(
          take(
              rest,
              rule ->
                  rule.when().sizes().size() == 1
                      && rule.equals(RoadRule.limit(dimension, rule.when().sizes().get(0).limit())),
              rule -> Wkt.number(rule.when().sizes().get(0).limit())));
    }
    for (Effect effect : List.of(Effect.CLOSED, Effect.LOCAL)) {
      cells.add(
          take(
              rest,
              rule -> rule.equals(RoadRule.of(effect, rule.classes())),
              rule -> VehicleClass.text(rule.classes())));
    }
    cells.add(take(rest, RoadRule.of(Effect.TOLL, VehicleClass.ALL)::equals, rule -> "yes"));
    cells.add(RoadRule.text(rest));
    return cells;
  }

  private static String take(
      List<RoadRule> rules, Predicate<RoadRule> wanted, Function<RoadRule, String> text) {
    Optional<RoadRule> found = rules.stream().filter(wanted).findFirst();
    found.ifPresent(rules::remove);
    return found.map(text).orElse("");
  }
}
