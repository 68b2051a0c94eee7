package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.IdList;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.rules.RoadRule;
import io.phaseway.network.internal.rules.VehicleClass;
import io.phaseway.network.internal.text.Cells;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;

/** The banned turns CSV. A header with no rows bans nothing. */
final class TurnsCsv {
  static final Column FROM_EDGE = Column.of("from_edge", "from_edge_id", "from");
  static final Column TO_EDGE = Column.of("to_edge", "to_edge_id", "to");

  static final Column VIA_EDGES = Column.of("via_edges");

  private TurnsCsv() {}

  static SkippedRows read(Source source, NetworkBuilder builder) throws IOException {
    AtomicLong banned = new AtomicLong();
    new Table(source, FROM_EDGE, TO_EDGE)
        .forEach(
            row -> {
              List<RoadRule> rules = RuleColumns.cell(row, RuleColumns.RULES, RoadRule::read);
              builder.restrict(
                  edges(row, builder),
                  rules.isEmpty()
                      ? List.of(RoadRule.of(RoadRule.Effect.CLOSED, VehicleClass.ALL))
                      : rules);
              banned.incrementAndGet();
            });
    if (banned.get() == 0 && !source.report().leftOut().isEmpty()) {
      throw source.report().nothingUsable("banned turns");
    }
    if (banned.get() == 0) {
      source.report().remark("has a header but no rows, so it bans no turn");
    }
    return source.report();
  }

  private static List<String> edges(Row row, NetworkBuilder builder) {
    List<Road> roads = new ArrayList<>(List.of(road(row, FROM_EDGE, row.id(FROM_EDGE), builder)));
    if (!row.lacks(VIA_EDGES)) {
      IdList.parse(row.text(VIA_EDGES)).forEach(id -> roads.add(road(row, VIA_EDGES, id, builder)));
    }
    roads.add(road(row, TO_EDGE, row.id(TO_EDGE), builder));
    for (int k = 1; k < roads.size(); k++) {
      if (!roads.get(k - 1).to().equals(roads.get(k).from())) {
        throw row.bad(
            k == roads.size() - 1 ? TO_EDGE : VIA_EDGES,
            "does not start where " + Limits.quote(roads.get(k - 1).id()) + " ends");
      }
    }
    return roads.stream().map(Road::id).toList();
  }

  private static Road road(Row row, Column column, String id, NetworkBuilder builder) {
    Road road = builder.road(id);
    if (road == null) {
      road = builder.road(Cells.unformatted(id));
    }
    if (road == null) {
      throw row.bad(column, "is not an edge of the network");
    }
    return road;
  }
}
