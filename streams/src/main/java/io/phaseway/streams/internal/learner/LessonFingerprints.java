package io.phaseway.streams.internal.learner;

import io.phaseway.fitting.internal.codec.Fingerprints;
import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.graph.Network;
import java.util.Arrays;
import java.util.function.LongConsumer;

/**
 * Recognises a passage or a visit that comes again from another source. Two measured passages are
 * the same if they begin at the same instant. Times that were worked out differ with the source, so
 * there the same minute or the next will do. The fingerprints are stored.
 */
final class LessonFingerprints {
  private static final long MINUTE_MS = 60_000;
  private static final String INSTANT = "instant";
  private static final String MEASURED = "measured";
  private static final String ESTIMATED = "estimated";

  private LessonFingerprints() {}

  /** Yields none for a lesson of another type. */
  static void of(Lesson lesson, Network network, LongConsumer out) {
    if (lesson instanceof Lesson.Visit visit) {
      out.accept(of(ESTIMATED, visit.customer(), visit.atMs() / MINUTE_MS));
    } else if (lesson instanceof Lesson.Passage passage && passage.complete()) {
      long subject = subject(passage, network);
      boolean measured = passage.fixIntervalS() == 0;
      out.accept(of(measured ? MEASURED : ESTIMATED, subject, passage.enteredMs() / MINUTE_MS));
      if (measured) {
        out.accept(of(INSTANT, subject, passage.enteredMs()));
      }
    }
  }

  /** Whether the sorted fingerprints hold those of the same passage or visit. */
  static boolean among(long[] known, Lesson lesson, Network network) {
    if (known.length > 0 && lesson instanceof Lesson.Passage passage) {
      long subject = subject(passage, network);
      return near(known, ESTIMATED, subject, passage.enteredMs())
          || (passage.fixIntervalS() == 0
              ? Arrays.binarySearch(known, of(INSTANT, subject, passage.enteredMs())) >= 0
              : near(known, MEASURED, subject, passage.enteredMs()));
    }
    return lesson instanceof Lesson.Visit visit
        && near(known, ESTIMATED, visit.customer(), visit.atMs());
  }

  private static boolean near(long[] known, String form, long subject, long atMs) {
    for (int shift = -1; shift <= 1; shift++) {
      if (Arrays.binarySearch(known, of(form, subject, atMs / MINUTE_MS + shift)) >= 0) {
        return true;
      }
    }
    return false;
  }

  private static long subject(Lesson.Passage passage, Network network) {
    return Fingerprints.of(network.edgeId(passage.edge()), "", passage.vehicleHash());
  }

  private static long of(String form, long subject, long time) {
    return Fingerprints.of(form, "", subject + time);
  }
}
