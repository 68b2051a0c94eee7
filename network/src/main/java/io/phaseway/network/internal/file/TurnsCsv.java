package io.phaseway.network.internal.file;

import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.text.Cells;
import io.phaseway.network.internal.text.Column;
import io.phaseway.network.internal.text.Row;
import io.phaseway.network.internal.text.SkippedRows;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Table;
import java.io.IOException;
import java.util.concurrent.atomic.AtomicLong;

/** The banned turns CSV. A header with no rows bans nothing. */
final class TurnsCsv {
  static final Column FROM_EDGE = Column.of("from_edge", "from_edge_id", "from");
  static final Column TO_EDGE = Column.of("to_edge", "to_edge_id", "to");

  private TurnsCsv() {}

  static SkippedRows read(Source source, NetworkBuilder builder) throws IOException {
    AtomicLong banned = new AtomicLong();
    new Table(source, FROM_EDGE, TO_EDGE)
        .forEach(
            row -> {
              Road from = road(row, FROM_EDGE, builder);
              Road to = road(row, TO_EDGE, builder);
              if (!from.to().equals(to.from())) {
                throw row.bad(TO_EDGE, "does not start where " + Limits.quote(from.id()) + " ends");
              }
              builder.ban(from.id(), to.id());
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

  private static Road road(Row row, Column column, NetworkBuilder builder) {
    Road road = builder.road(row.id(column));
    if (road == null) {
      road = builder.road(Cells.unformatted(row.id(column)));
    }
    if (road == null) {
      throw row.bad(column, "is not an edge of the network");
    }
    return road;
  }
}
