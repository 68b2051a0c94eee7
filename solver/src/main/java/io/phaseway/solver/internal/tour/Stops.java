package io.phaseway.solver.internal.tour;

import static io.phaseway.solver.internal.tour.TourTuning.TOURS;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.Limits;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.Place;
import io.phaseway.network.internal.graph.Waypoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The rules that a list of stops must keep, wherever it comes from. */
public final class Stops {
  public static final int MOST = 200;
  public static final double LONGEST_SERVICE_S = 86_400;
  public static final int MOST_DATA_BYTES = 1024;

  private Stops() {}

  /** Refuses a list that is too long, before any of its places is looked up. */
  public static void checkCount(int count) {
    if (count > MOST) {
      throw new BadInputException("a tour may have " + MOST + " stops at most");
    }
  }

  /** The same stops, or bad input that names the stop at fault. */
  public static List<Stop> checked(List<Stop> stops) {
    checkCount(stops.size());
    Set<String> ids = new HashSet<>();
    for (Stop stop : stops) {
      check(!stop.id().isEmpty(), stop, "the id is empty");
      check(ids.add(stop.id()), stop, "the id is used twice");
      check(stop.earliestMs() <= stop.deadlineMs(), stop, "the window ends before it begins");
      check(
          stop.serviceS() >= 0 && stop.serviceS() <= LONGEST_SERVICE_S,
          stop,
          "service_s must be 0 to 86400 seconds");
      check(
          !(stop.serviceSdS() < 0 || stop.serviceSdS() > LONGEST_SERVICE_S),
          stop,
          "service_sd_s must be 0 to 86400 seconds");
      check(
          stop.serviceS() > 0 || !(stop.serviceSdS() > 0),
          stop,
          "service_sd_s needs a service_s above 0");
      check(!stop.isBreak() || stop.serviceS() > 0, stop, "a break needs a service_s above 0");
      StopDetails details = stop.details();
      check(
          details.noticeS() >= 0 && details.noticeS() <= LONGEST_SERVICE_S,
          stop,
          "notice_s must be 0 to 86400 seconds");
      check(
          details.data() == null || details.data().getBytes(UTF_8).length <= MOST_DATA_BYTES,
          stop,
          "data may have " + MOST_DATA_BYTES + " bytes at most");
    }
    for (Stop stop : stops) {
      for (String earlier : stop.after()) {
        check(
            ids.contains(earlier),
            stop,
            "'after' names " + Limits.quote(earlier) + ", which is no stop of the tour");
      }
    }
    refuseCircle(stops);
    return List.copyOf(stops);
  }

  /** A complaint that names its stop. */
  public static BadInputException bad(String id, String why) {
    return new BadInputException("stop " + Limits.quote(id) + ": " + why);
  }

  /** Whether a vehicle that is at the one stop has reached the other as well. */
  public static boolean samePlace(Stop one, Stop other, Network network) {
    Waypoint a = one.place();
    Waypoint b = other.place();
    if (one.isBreak() || other.isBreak() || (a.isJunction() && b.isJunction())) {
      return a.isJunction() && a.node() == b.node();
    }
    // Near is not enough: the other carriageway may be a long way round.
    Waypoint point = a.isJunction() ? b : a;
    Waypoint second = a.isJunction() ? a : b;
    for (Place place : point.places()) {
      double fraction = second.fractionOn(network, place.edge());
      if (!Double.isNaN(fraction)) {
        return fraction == place.fraction() || a.metresTo(b, network) <= TOURS.sameAddressM();
      }
    }
    return false;
  }

  /** For each stop, the position of the first one at its place. */
  static int[] addresses(List<Stop> stops, Network network) {
    int[] addresses = new int[stops.size()];
    for (int k = 0; k < addresses.length; k++) {
      int first = 0;
      while (first < k
          && !(addresses[first] == first && samePlace(stops.get(first), stops.get(k), network))) {
        first++;
      }
      addresses[k] = stops.get(k).isBreak() ? OrderProblem.BREAK : first;
    }
    return addresses;
  }

  /** The stops in their order, but that each waits for those in its {@code after}. */
  public static List<Stop> keepingAfter(List<Stop> stops) {
    return Arrays.stream(
            keepingAfter(IntStream.range(0, stops.size()).boxed().toList(), after(stops)))
        .mapToObj(stops::get)
        .toList();
  }

  /** The same by number. Stops on or behind a circle are left out. */
  static int[] keepingAfter(List<Integer> wanted, int[][] after) {
    List<Integer> left = new ArrayList<>(wanted);
    BitSet placed = new BitSet();
    IntStream.Builder order = IntStream.builder();
    int k = 0;
    while (k < left.size()) {
      if (Arrays.stream(after[left.get(k)]).allMatch(placed::get)) {
        int stop = left.remove(k);
        placed.set(stop);
        order.add(stop);
        k = 0;
      } else {
        k++;
      }
    }
    return order.build().toArray();
  }

  /** For each stop, the positions of those in its {@code after} that are in the list. */
  static int[][] after(List<Stop> stops) {
    Map<String, Integer> positions = new HashMap<>();
    stops.forEach(stop -> positions.put(stop.id(), positions.size()));
    return stops.stream()
        .map(
            stop ->
                stop.after().stream()
                    .mapToInt(id -> positions.getOrDefault(id, -1))
                    .filter(position -> position >= 0)
                    .distinct()
                    .toArray())
        .toArray(int[][]::new);
  }

  private static void refuseCircle(List<Stop> stops) {
    int[][] after = after(stops);
    BitSet placed = new BitSet();
    Arrays.stream(keepingAfter(IntStream.range(0, after.length).boxed().toList(), after))
        .forEach(placed::set);
    List<Integer> walk = new ArrayList<>();
    int stop = placed.nextClearBit(0);
    if (stop == stops.size()) {
      return;
    }
    while (!walk.contains(stop)) {
      walk.add(stop);
      stop =
          Arrays.stream(after[stop])
              .filter(earlier -> !placed.get(earlier))
              .findFirst()
              .orElseThrow();
    }
    walk.add(stop);
    throw bad(
        stops.get(stop).id(),
        "'after' makes a circle: "
            + walk.stream()
                .skip(walk.indexOf(stop))
                .map(k -> Limits.quote(stops.get(k).id()))
                .collect(Collectors.joining(" after ")));
  }

  private static void check(boolean holds, Stop stop, String why) {
    if (!holds) {
      throw bad(stop.id(), why);
    }
  }
}
