package io.phaseway.solver.internal.conditions;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** When the edges that have been announced as closed are closed, now and later. Immutable. */
public final class ClosureTimes {
  public static final ClosureTimes NONE = new ClosureTimes(Map.of(), new BitSet());

  /** By edge, in order of their start. */
  private final Map<Integer, List<Notice.Closure>> closures;

  private final BitSet edges = new BitSet();
  private final BitSet closedNow;

  /** {@code closedNow} holds the edges that nothing but these closures keeps closed at present. */
  ClosureTimes(Map<Integer, List<Notice.Closure>> closures, BitSet closedNow) {
    this.closures = closures;
    this.closedNow = closedNow;
    closures.keySet().forEach(edges::set);
  }

  /** Every closure that is in force or still to come. */
  public Stream<Notice.Closure> all() {
    return closures.values().stream().flatMap(List::stream);
  }

  public boolean isEmpty() {
    return closures.isEmpty();
  }

  /** The edges that are closed at any time, which are not to be changed. */
  public BitSet edges() {
    return edges;
  }

  /**
   * The edges that nothing but an announcement keeps closed at present, which are not to be
   * changed.
   */
  public BitSet closedNow() {
    return closedNow;
  }

  /**
   * The first moment from {@code atMs} on at which the edge may be entered, or {@link
   * Notice#FOR_GOOD}.
   */
  public long openFromMs(int edge, long atMs) {
    long openMs = atMs;
    for (Notice.Closure closure :
        edges.get(edge) ? requireNonNull(closures.get(edge)) : List.<Notice.Closure>of()) {
      openMs = closure.fromMs() <= openMs ? Math.max(openMs, closure.untilMs()) : openMs;
    }
    return openMs;
  }

  /** Whether the edge is closed at any moment between two instants. */
  public boolean closedBetween(int edge, long fromMs, long toMs) {
    return edges.get(edge)
        && requireNonNull(closures.get(edge)).stream()
            .anyMatch(closure -> closure.fromMs() <= toMs && closure.untilMs() > fromMs);
  }

  /** Whether an edge that is closed at present can be entered before {@code toMs}. */
  public boolean anyReopens(long atMs, long toMs) {
    return closedNow.stream().anyMatch(edge -> openFromMs(edge, atMs) < toMs);
  }

  /** The same closures at another moment. */
  ClosureTimes with(BitSet closedThen) {
    return closedThen.equals(closedNow) ? this : new ClosureTimes(closures, closedThen);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return this == other
        || (other instanceof ClosureTimes times
            && closedNow.equals(times.closedNow)
            && closures.equals(times.closures));
  }

  @Override
  public int hashCode() {
    return closures.hashCode();
  }
}
