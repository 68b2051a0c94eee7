package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.fitting.internal.lesson.Lesson;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/**
 * A trip's promises whose outcome is known, each held until its deadline. Counted on arrival, the
 * kept ones would run ahead of the broken ones, and flatter.
 */
final class PromiseLog {
  private final List<Lesson.Promise> held = new ArrayList<>(0);

  /** Does nothing for a chance of NaN, which is no promise. */
  void settle(long deadlineMs, double promised, boolean onTime, boolean keptToAdvice) {
    if (!Double.isNaN(promised)) {
      held.add(new Lesson.Promise(deadlineMs, promised, onTime, keptToAdvice));
    }
  }

  /** Yields those whose deadline has come. */
  void release(long nowMs, Consumer<Lesson> lessons) {
    for (int k = held.size() - 1; k >= 0; k--) {
      if (held.get(k).atMs() <= nowMs) {
        lessons.accept(held.remove(k));
      }
    }
  }

  void write(ByteWriter out) {
    out.count(held.size());
    held.forEach(
        each ->
            out.whole(each.atMs())
                .real(each.probability())
                .flag(each.onTime())
                .flag(each.keptToAdvice()));
  }

  void read(ByteReader in) {
    for (int left = in.version() == 1 ? 0 : in.count(); left > 0; left--) {
      settle(in.whole(), in.real(), in.flag(), in.version() < 3 || in.flag());
    }
  }
}
