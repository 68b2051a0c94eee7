package io.phaseway.network.internal.file;

import io.phaseway.network.internal.match.Fix;
import io.phaseway.network.internal.text.BadItemException;
import io.phaseway.network.internal.text.ReadOptions;
import io.phaseway.network.internal.text.Source;
import io.phaseway.network.internal.text.Times;
import io.phaseway.network.internal.text.Xml;
import java.time.ZoneOffset;

/**
 * The track points of a GPX file. The file is one vehicle, named like the file, and its drive is
 * cut into trips as any that names none.
 */
final class Gpx {
  private static final double KMH_PER_MS = 3.6;

  private Gpx() {}

  static void read(Source source, Xml xml, Recording recording) {
    String vehicle = source.name().replaceFirst("(?i)(\\.gpx)?(\\.gz)?$", "");
    // GPX times are in UTC, also where a writer leaves the Z out.
    Times times = new Times(new ReadOptions(ZoneOffset.UTC, null, null, null));
    while (xml.nextWithin(1)) {
      if (unprefixed(xml).equals("trkpt")) {
        long line = xml.line();
        try {
          recording.add(line, point(xml, vehicle.isBlank() ? "gpx" : vehicle.strip(), times));
        } catch (BadItemException e) {
          source.report().leaveOut("bad elements", e.why());
        }
      }
    }
  }

  /** Speed and course are children in GPX 1.0, and extensions by the same names since. */
  private static Fix point(Xml xml, String vehicle, Times times) {
    double lat = xml.number("lat");
    double lon = xml.number("lon");
    String time = "";
    double kmh = Double.NaN;
    double heading = Double.NaN;
    for (int depth = xml.depth(); xml.nextWithin(depth); ) {
      switch (unprefixed(xml)) {
        case "time" -> time = xml.content();
        case "speed" -> kmh = KMH_PER_MS * xml.number("speed", xml.content());
        case "course" -> heading = xml.number("course", xml.content());
        default -> {}
      }
    }
    try {
      return new Fix(
          vehicle,
          "",
          times.epochMs(time),
          lat,
          lon,
          kmh < 0 ? Double.NaN : kmh,
          heading,
          Double.NaN);
    } catch (BadItemException e) {
      throw xml.bad(time.isEmpty() ? "the track point has no time" : e.why());
    }
  }

  private static String unprefixed(Xml xml) {
    return xml.name().substring(xml.name().indexOf(':') + 1);
  }
}
