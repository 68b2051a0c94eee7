package io.phaseway.network.internal.match;

import io.phaseway.network.internal.graph.Network;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Finds the halts among a vehicle's matched fixes. Immutable.
 *
 * <p>Time that is lost between two fixes joins the stand before or after it. It may also have been
 * a halt of its own, and a vehicle that moves up a few doors may have made two. Such readings are
 * told too, as partial halts.
 *
 * @param fromMs when the vehicle came to the spot of its newest stand
 * @param piece the fixes of that stand since the vehicle last moved up
 * @param stray the newest fix, if it lies apart from those
 */
record HaltFinder(long fromMs, Stand piece, @Nullable Stand stray) {
  private static final HaltTuning TUNING = HaltTuning.DEFAULT;

  static HaltFinder at(Stand stand) {
    return new HaltFinder(stand.firstMs(), stand, null);
  }

  /** The vehicle has driven for so long within its stand, on the last metres to a space. */
  HaltFinder crept(double drivingS, long nowMs) {
    return new HaltFinder(Math.min(nowMs, fromMs + Math.round(1000 * drivingS)), piece, stray);
  }

  /** Takes a fix that has joined the beam's stand. */
  HaltFinder stayed(Network network, Beam beam, Fix fix, Consumer<Halt> halts) {
    Stand whole = beam.stand();
    boolean apart = fix.distanceM(piece.lat(), piece.lon()) > TUNING.shiftM();
    HaltFinder next;
    if (!apart) {
      next = new HaltFinder(fromMs, piece.plus(fix), null);
    } else if (stray == null || fix.distanceM(stray.lat(), stray.lon()) > TUNING.shiftM()) {
      next = new HaltFinder(fromMs, piece, Stand.at(fix, piece.lastMs()));
    } else {
      long movedMs = (piece.lastMs() + stray.firstMs()) / 2;
      tell(part(network, beam, whole, movedMs, stray.firstMs(), false), halts);
      next = new HaltFinder(fromMs, stray.plus(fix), null);
    }
    next.tellStand(network, beam, fix.atMs(), fix.atMs(), true, halts);
    return next;
  }

  /** Takes a fix that has left the stand of the beam {@code before}, by that way. */
  HaltFinder moved(Network network, Beam before, Beam after, Spots way, Consumer<Halt> halts) {
    Stand left = before.stand();
    Stand reached = after.stand();
    long nowMs = reached.firstMs();
    Halt hidden = Halt.hidden(left.lastMs(), nowMs, way.drivingS(), false, way.list());
    long brakingMs = Math.round(1000 * TUNING.brakingS());
    long lostMs =
        Math.max(
            0,
            hidden.untilMs()
                - hidden.fromMs()
                - (left.isSeen() && reached.isSeen() ? 2 : 1) * brakingMs);
    long tailMs = !left.isSeen() ? 0 : reached.isSeen() ? lostMs / 2 : lostMs;
    if (left.isSeen()) {
      // Without a speed, the first fixes of the way on cannot be told from drift.
      long setOffMs = left.still() ? Long.MAX_VALUE : nowMs - Math.round(1000 * way.drivingS());
      tellStand(network, before, Math.min(setOffMs, left.lastMs() + tailMs), nowMs, false, halts);
    }
    if (hidden.seconds() >= TUNING.shortestS()) {
      if (!left.isSeen() && Double.isNaN(before.matched().speedKmh()) && fromMs < left.firstMs()) {
        // One fix with no speed, and time lost on both sides of it, may be one stand.
        tell(part(network, before, left, left.lastMs() + lostMs, nowMs, false), halts);
      }
      halts.accept(hidden.as(Halt.Kind.HIDDEN, left.isSeen() || reached.isSeen()));
    }
    HaltFinder next = new HaltFinder(nowMs - (lostMs - tailMs), reached, null);
    if (reached.isSeen()) {
      next.tellStand(network, after, nowMs, nowMs, true, halts);
    }
    return next;
  }

  /** The drive is over. */
  void ended(Network network, Beam beam, Consumer<Halt> halts) {
    if (beam.stand().isSeen()) {
      tellStand(network, beam, beam.stand().lastMs(), beam.stand().lastMs(), true, halts);
    }
  }

  private void tellStand(
      Network network, Beam beam, long untilMs, long nextMs, boolean open, Consumer<Halt> halts) {
    Stand stand = beam.stand();
    Halt whole = seen(network, beam, stand, fromMs, untilMs, nextMs, open);
    tell(whole, halts);
    if (piece.firstMs() > stand.firstMs()) {
      tell(part(network, beam, stand, untilMs, nextMs, open), halts);
    } else if (whole.seconds() - stand.seconds() >= TUNING.stopS() / 3) {
      Halt core =
          Halt.between(Halt.Kind.SEEN, stand.firstMs(), stand.lastMs(), open, whole.spots());
      tell(core.as(Halt.Kind.SEEN, true), halts);
    }
  }

  private Halt part(
      Network network, Beam beam, Stand whole, long untilMs, long nextMs, boolean open) {
    long beganMs =
        piece.firstMs() == whole.firstMs() ? fromMs : (piece.sinceMs() + piece.firstMs()) / 2;
    return seen(network, beam, piece, beganMs, untilMs, nextMs, open).as(Halt.Kind.SEEN, true);
  }

  private static Halt seen(
      Network network,
      Beam beam,
      Stand stand,
      long beganMs,
      long untilMs,
      long nextMs,
      boolean open) {
    Hypothesis at = beam.best();
    double fraction = at.onRoad() ? network.spatialIndex().fraction(at.edge(), at.alongM()) : 0;
    return new Halt(
        Halt.Kind.SEEN,
        stand.sinceMs(),
        beganMs,
        Math.max(beganMs, stand.firstMs()),
        Math.min(untilMs, stand.lastMs()),
        untilMs,
        nextMs,
        open,
        false,
        List.of(new Halt.Spot(at.edge(), fraction, stand.lat(), stand.lon(), TUNING.spotM(), 0)));
  }

  private static void tell(Halt halt, Consumer<Halt> halts) {
    if (halt.seconds() >= TUNING.shortestS()) {
      halts.accept(halt);
    }
  }

  void write(DataOutput out) throws IOException {
    out.writeLong(fromMs);
    piece.write(out);
    out.writeBoolean(stray != null);
    if (stray != null) {
      stray.write(out);
    }
  }

  static HaltFinder read(DataInput in) throws IOException {
    return new HaltFinder(in.readLong(), Stand.read(in), in.readBoolean() ? Stand.read(in) : null);
  }
}
