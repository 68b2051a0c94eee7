package io.phaseway.solver.internal.guide;

import io.phaseway.fitting.internal.lesson.Lesson;
import io.phaseway.network.internal.rules.VehicleKind;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rules that join the trips of one vehicle, the same in the stream and in a history. */
public record VehicleTrips(List<Trip> trips) {
  /** The trip that a fix is for if it names none: the newest under way, or null. */
  public @Nullable Trip forFixAt(long atMs) {
    Trip newest = null;
    for (Trip trip : trips) {
      if ((trip.underWay() || trip.watchesStopsAt(atMs))
          && (newest == null || trip.announcedMs() > newest.announcedMs())) {
        newest = trip;
      }
    }
    return newest;
  }

  /** The trip that had the vehicle's last fix, or null. */
  public @Nullable Trip tracked() {
    Trip newest = null;
    long newestMs = Long.MIN_VALUE;
    for (Trip trip : trips) {
      Long fixMs = trip.lastFixMs();
      if (fixMs != null && fixMs > newestMs) {
        newest = trip;
        newestMs = fixMs;
      }
    }
    return newest;
  }

  /**
   * Gives a trip what its next event needs from the others: the matching of the fixes, the last
   * place and the kind. Returns the event for the guide.
   *
   * @param kind as the event names it, or null
   */
  public Event prepare(Trip trip, Event event, @Nullable String kind) {
    Trip tracked = event instanceof Event.Located ? tracked() : null;
    // Fixes that are recorded trip by trip say nothing of the way from one trip to the next.
    if (tracked != null && tracked != trip && !(isRecorded(tracked) && isRecorded(trip))) {
      trip.takeFixesFrom(tracked);
    }
    // A trip that names no kind is a car's, but what a lorry drives between its trips is a lorry's.
    if (kind != null) {
      trip.drivenBy(kind);
    } else if (!trip.announced() && event instanceof Event.Start) {
      trip.drivenBy(VehicleKind.CAR.name());
    } else if (!trip.announced() && trip.place() == null) {
      trip.drivenBy(lastPlaced().map(Trip::kind).orElse(VehicleKind.CAR.name()));
    }
    return event instanceof Event.Start start && start.origin() == null && trip.place() == null
        ? start.from(lastPlaced().map(Trip::place).orElse(null))
        : event;
  }

  private static boolean isRecorded(Trip trip) {
    return !trip.id().isEmpty() && !trip.announced();
  }

  private Optional<Trip> lastPlaced() {
    return trips.stream()
        .filter(trip -> trip.place() != null)
        .max(Comparator.comparingLong(Trip::placedMs));
  }

  /**
   * A step's lessons without those of a drive that is given twice: as both fixes and edges, or here
   * and elsewhere. What names no edge or customer goes the way of the last lesson that did.
   *
   * @param learnedElsewhere is asked about each whole passage and each visit
   */
  public List<Lesson> unrepeated(
      Trip trip, List<Lesson> lessons, Predicate<Lesson> learnedElsewhere) {
    List<Lesson> kept = new ArrayList<>(lessons.size());
    boolean visitRepeats = false;
    for (Lesson lesson : lessons) {
      boolean repeats;
      if (lesson instanceof Lesson.Passage passage && passage.complete()) {
        Trip teacher = teacherOf(passage);
        boolean elsewhere = learnedElsewhere.test(passage);
        repeats = elsewhere || teacher != null;
        // A trip that gets both forms has one record of its pace all the same.
        trip.passages.repeating = elsewhere || (teacher != null && teacher != trip);
        if (teacher == null) {
          trip.passages.add(passage);
        }
      } else if (lesson instanceof Lesson.Visit
          || lesson instanceof Lesson.Service
          || lesson instanceof Lesson.Overhead) {
        visitRepeats =
            lesson instanceof Lesson.Visit ? learnedElsewhere.test(lesson) : visitRepeats;
        repeats = visitRepeats;
      } else {
        repeats = trip.passages.repeating && !(lesson instanceof Lesson.Promise);
      }
      if (!repeats) {
        kept.add(lesson);
      }
    }
    return kept;
  }

  private @Nullable Trip teacherOf(Lesson.Passage passage) {
    for (Trip trip : trips) {
      if (trip.passages.holdsInOtherForm(passage)) {
        return trip;
      }
    }
    return null;
  }
}
