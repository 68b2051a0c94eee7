package io.phaseway.advisor.internal.page;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.Structure;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.live.Live;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The network as the page draws it, in columns by edge number.
 *
 * @param id tells this network from another, should the service restart under an open page
 * @param classes what to call an edge that has no name; empty for the others
 * @param shapes x, y, x, y and so on; empty where the course is unknown
 * @param major the numbers of the edges that are drawn wider
 */
record MapColumns(
    String id,
    String timezone,
    List<String> kinds,
    @Nullable String tiles,
    @Nullable String credit,
    boolean geographic,
    int edgeCount,
    List<String> edges,
    List<String> names,
    List<String> classes,
    List<String> from,
    List<String> to,
    List<double[]> shapes,
    int[] major) {
  /** Past this the columns are left empty, and the page has everything but the map. */
  private static final int MOST_EDGES = 250_000;

  private static final Pattern MAJOR =
      Pattern.compile("(highway\\.)?(motorway|trunk|primary|secondary)(_link)?");
  private static final double MAJOR_KMH = 70;

  static MapColumns of(Live live, Settings settings) {
    Network network = live.network();
    double scale = network.geographic() ? 1e6 : 10;
    return new MapColumns(
        idOf(network),
        live.learning().timezone().normalized().getId(),
        network.rules().kinds().stream().map(VehicleKind::name).toList(),
        settings.find(Setting.TILES).orElse(null),
        settings.find(Setting.MAP_CREDIT).orElse(null),
        network.geographic(),
        network.edgeCount(),
        listed(network).mapToObj(network::edgeId).toList(),
        listed(network).mapToObj(network::name).toList(),
        listed(network).mapToObj(edge -> classOfNameless(network, edge)).toList(),
        listed(network).mapToObj(edge -> network.nodeId(network.from(edge))).toList(),
        listed(network).mapToObj(edge -> network.nodeId(network.to(edge))).toList(),
        listed(network)
            .mapToObj(
                edge ->
                    Arrays.stream(network.shape(edge))
                        .map(x -> Math.rint(scale * x) / scale)
                        .toArray())
            .toList(),
        listed(network).filter(edge -> isMajor(network.road(edge))).toArray());
  }

  static String idOf(Network network) {
    return Integer.toHexString(
        listed(network)
            .reduce(
                network.edgeCount(), (sum, edge) -> 31 * sum + network.edgeId(edge).hashCode()));
  }

  /** The numbers of the edges that the page is told of. */
  static IntStream listed(Network network) {
    return IntStream.range(0, network.edgeCount() > MOST_EDGES ? 0 : network.edgeCount());
  }

  private static String classOfNameless(Network network, int edge) {
    if (!network.name(edge).isEmpty()) {
      return "";
    }
    return network.structure(edge) == Structure.ROUNDABOUT
        ? "roundabout"
        : network.road(edge).roadClass();
  }

  private static boolean isMajor(NetworkBuilder.Road road) {
    return MAJOR.matcher(road.roadClass()).matches() || road.speedKmh() >= MAJOR_KMH;
  }
}
