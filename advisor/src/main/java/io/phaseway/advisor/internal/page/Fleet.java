package io.phaseway.advisor.internal.page;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.phaseway.advisor.internal.service.Vehicles;
import io.phaseway.network.internal.graph.SpatialIndex;
import io.phaseway.streams.internal.live.Live;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Every trip under way, in few enough bytes to be asked for each second. */
final class Fleet {
  /** A vehicle that has not reported the end of its edge is drawn short of the junction. */
  private static final double FURTHEST = 0.92;

  private final Live live;
  private final String networkId;
  private final Cache<Vehicles.Latest, PublishedAdvice> parsed =
      Caffeine.newBuilder().weakKeys().expireAfterAccess(Duration.ofSeconds(30)).build();

  record Snapshot(String network, long atMs, List<Row> trips) {}

  /**
   * @param along the share of {@code edge} that the vehicle has probably driven
   * @param spareS the deadline less the expected arrival
   */
  record Row(
      String vehicle,
      String trip,
      String status,
      boolean waiting,
      @Nullable String node,
      @Nullable String edge,
      double along,
      @Nullable Double probability,
      @Nullable Long spareS,
      @Nullable List<String> route) {}

  Fleet(Live live) {
    this.live = live;
    networkId = MapColumns.idOf(live.network());
  }

  Snapshot snapshot(Vehicles vehicles, boolean routes) {
    long nowMs = live.nowMs();
    return new Snapshot(
        networkId, nowMs, underWay(vehicles).map(said -> row(said, nowMs, routes)).toList());
  }

  Stream<PublishedAdvice> underWay(Vehicles vehicles) {
    return vehicles
        .all()
        .filter(Vehicles.Latest::underWay)
        .map(latest -> parsed.get(latest, each -> PublishedAdvice.parse(each.json())));
  }

  private Row row(PublishedAdvice said, long nowMs, boolean routes) {
    String deadline = said.deadline();
    Double remainingS = said.expectedRemainingS();
    return new Row(
        said.vehicle(),
        said.trip(),
        said.status(),
        "wait".equals(said.action()),
        said.atNode(),
        said.afterEdge(),
        along(said, nowMs),
        said.onTimeProbability(),
        deadline == null || remainingS == null
            ? null
            : Math.round(
                (PublishedAdvice.epochMs(deadline) - PublishedAdvice.epochMs(said.at())) / 1000.0
                    - remainingS),
        routes ? said.route() : null);
  }

  private double along(PublishedAdvice said, long nowMs) {
    int edge = said.afterEdge() == null ? -1 : live.network().edgeIndex(said.afterEdge());
    PublishedAdvice.OnRoad at = said.position();
    if (edge >= 0 && at != null) {
      SpatialIndex index = live.network().spatialIndex();
      for (SpatialIndex.Projection road : index.near(at.lat(), at.lon(), 1)) {
        if (road.edge() == edge) {
          return Math.rint(1000 * index.fraction(edge, road.alongM())) / 1000;
        }
      }
    }
    if (edge < 0 || said.enteredAt() == null) {
      return 1;
    }
    double drivenS = Math.max(0, nowMs - PublishedAdvice.epochMs(said.enteredAt())) / 1000.0;
    return Math.rint(
            1000 * Math.min(FURTHEST, drivenS / Math.max(1e-3, live.graph().meanS(edge, nowMs))))
        / 1000;
  }
}
