package io.phaseway.advisor.internal.trips;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.streams.internal.intake.Reason;
import io.phaseway.streams.internal.kafka.Topologies;
import java.util.List;
import java.util.function.Supplier;

/** Values that must be rejected, each with its reason, for a network that has a1-a2. */
public final class Faults {
  /** The ways in which a drive is misreported. */
  public record Fault(String name, byte[] value, Reason reason) {
    @Override
    public String toString() {
      return name;
    }
  }

  private Faults() {}

  /** The faults, as {@code trip} would send them at {@code atS} while other vehicles report. */
  public static List<Fault> all(Telemetry trip, double atS) {
    Supplier<ObjectNode> leg = () -> trip.traversal("a1-a2", atS, 30);
    Supplier<ObjectNode> start = () -> trip.trip(atS, "a1", "c3", 300);
    return List.of(
        new Fault("null", null, Reason.EMPTY),
        text("blank", " \n", Reason.EMPTY),
        new Fault("binary", new byte[] {(byte) 0xff, 0, 1, (byte) 0x80, 7}, Reason.NOT_JSON),
        text("words", "van 7 is late", Reason.NOT_JSON),
        text("cut short", leg.get().toString().substring(0, 40), Reason.NOT_JSON),
        text("array", "[" + leg.get() + "]", Reason.NOT_JSON),
        text("two events", leg.get() + "\n" + leg.get(), Reason.NOT_JSON),
        text("huge", leg.get().put("note", "x".repeat(500_000)), Reason.TOO_LARGE),
        text("deep", "{\"a\":".repeat(5000) + 1 + "}".repeat(5000), Reason.TOO_DEEP),
        text("unknown type", leg.get().put("type", "teleport"), Reason.UNKNOWN_TYPE),
        text("no vehicle", leg.get().putNull("vehicle"), Reason.MISSING_FIELD),
        text("long id", leg.get().put("vehicle", "v".repeat(257)), Reason.BAD_FIELD),
        text("id of the wrong kind", leg.get().put("vehicle", true), Reason.BAD_FIELD),
        text("no offset", leg.get().put("exited_at", "2025-03-03T07:00:30"), Reason.BAD_TIME),
        text("no such day", leg.get().put("exited_at", "2025-02-30T07:00:30Z"), Reason.BAD_TIME),
        text("day or month", leg.get().put("exited_at", "03/04/2025 07:00:30Z"), Reason.BAD_TIME),
        text(
            "endless number",
            leg.get().toString().replaceAll("\"exited_at\":\"[^\"]*\"", "\"exited_at\":1e999"),
            Reason.BAD_TIME),
        text("never set", start.get().put("deadline", "0001-01-01T00:00:00Z"), Reason.BAD_TIME),
        text("negative", trip.traversal("a1-a2", atS, -1), Reason.BAD_DURATION),
        text("absurd", trip.traversal("a1-a2", atS - 86_400, 86_400), Reason.BAD_DURATION),
        text("far deadline", trip.trip(atS, "a1", "c3", 8 * 86_400), Reason.BAD_DURATION),
        text("unknown edge", leg.get().put("edge", "nowhere"), Reason.UNKNOWN_EDGE),
        text("unknown node", start.get().put("destination", "nowhere"), Reason.UNKNOWN_NODE),
        text(
            "at sea",
            start.get().set("destination", Telemetry.json("{\"lat\":40,\"lon\":5}")),
            Reason.OFF_NETWORK),
        text("next century", trip.traversal("a1-a2", atS + 3e9, 900), Reason.FUTURE_TIME),
        text("months ahead", trip.traversal("a1-a2", atS + 1e7, 900), Reason.CLOCK_ASTRAY),
        text("1999", trip.traversal("a1-a2", atS - 8.1e8, 900), Reason.CLOCK_ASTRAY));
  }

  private static Fault text(String name, Object value, Reason reason) {
    return new Fault(name, Topologies.utf8(value.toString()), reason);
  }
}
