package io.phaseway.network.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PlacesTest {
  //  a <-> b <-------- 8 km --------> c
  //        '-> trap
  private static Network network() {
    NetworkBuilder builder = new NetworkBuilder();
    for (String edge : List.of("a b", "b a", "b c", "c b", "b trap")) {
      builder.edge(edge, edge.substring(0, 1), edge.substring(2), 10);
    }
    builder.position("a", 7.40, 43.7, true);
    builder.position("b", 7.41, 43.7, true);
    builder.position("c", 7.51, 43.7, true);
    builder.position("trap", 7.41, 43.699, true);
    return builder.build();
  }

  private final Network network = network();
  private final Places places = new Places(network);

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"trap|trap", "43.7001, 7.4001|a", "43.699,7.41|b", "43.701,7.47|c"})
  void snapsToAJunctionThatCanBeLeftAgain(String place, String node) {
    assertThat(network.nodeId(places.resolve(place))).isEqualTo(node);
  }

  @Test
  void refusesAFarPointByName() {
    assertThatThrownBy(() -> places.resolve("43.72,7.45"))
        .hasMessage("the point 43.72,7.45 is more than 1000 m from any connected road");
    assertThatThrownBy(() -> places.resolve("7.4,43.7"))
        .hasMessageEndingWith("latitude comes first");
    assertThatThrownBy(() -> places.snap(Double.NaN, 7)).hasMessageContaining("not a latitude");
  }

  @Test
  void aRouteIsOneLineWithLongitudeFirst() {
    assertThat(GeoJson.route(network, new int[] {0, 2}))
        .hasToString(
            "{\"type\":\"LineString\",\"coordinates\":[[7.4,43.7],[7.41,43.7],[7.51,43.7]]}");
  }
}
