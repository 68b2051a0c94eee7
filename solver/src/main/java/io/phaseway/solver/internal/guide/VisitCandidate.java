package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.codec.ByteReader;
import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.match.Halt;
import java.util.List;
import java.util.stream.Stream;

/**
 * One way to read a halt: that it served these stops. Candidates whose times overlap exclude each
 * other.
 *
 * @param logOdds against the halt having served none, before the order of the stops is weighed
 * @param logOddsAfter the same if another visit has just ended, of which the halt may be a part
 * @param lat of the place where the vehicle was seen to stand; else NaN
 */
@SuppressWarnings("EnumOrdinal") // The positions of a halt's kinds are stored.
record VisitCandidate(
    List<Times> stops,
    Halt.Kind kind,
    boolean open,
    long startMs,
    long endMs,
    double logOdds,
    double logOddsAfter,
    double lat,
    double lon) {

  /** When one of its stops was reached and left. */
  record Times(String stop, long arrivedMs, long leftMs) {}

  /** For stops that are being served, where the halt itself was not stored. */
  static VisitCandidate certain(List<TourState.Call> serving) {
    long atMs = serving.get(0).arrivedMs;
    List<Times> stops =
        serving.stream().map(call -> new Times(call.stop.id(), atMs, atMs)).toList();
    double logOdds = Math.log(VisitTuning.VISITS.reported() / VisitTuning.VISITS.outOfOrder());
    return new VisitCandidate(
        stops, Halt.Kind.SEEN, true, atMs, atMs, logOdds, logOdds, Double.NaN, Double.NaN);
  }

  void write(ByteWriter out) {
    out.count(stops.size());
    stops.forEach(each -> out.text(each.stop).whole(each.arrivedMs).whole(each.leftMs));
    out.count(kind.ordinal()).flag(open).whole(startMs).whole(endMs);
    out.exact(logOdds).exact(logOddsAfter).exact(lat).exact(lon);
  }

  static VisitCandidate read(ByteReader in) {
    return new VisitCandidate(
        Stream.generate(() -> new Times(in.text(), in.whole(), in.whole()))
            .limit(in.count())
            .toList(),
        Halt.Kind.values()[in.below(Halt.Kind.values().length)],
        in.flag(),
        in.whole(),
        in.whole(),
        in.exact(),
        in.exact(),
        in.exact(),
        in.exact());
  }
}
