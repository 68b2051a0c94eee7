package io.phaseway.network.internal.manoeuvre;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import io.phaseway.network.internal.graph.RoadPath;
import io.phaseway.network.internal.graph.Structure;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ManoeuvresTest {
  /**
   * A road is {@code NAME CLASS X,Y X,Y...} in metres, two-way unless its name ends in {@code >},
   * and nameless if that is {@code _}. The path is the points that it passes.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      straight over a crossing | A street 0,0 0,99 0,200; B street -99,99 0,99 99,99                   | 0,0 0,99 0,200    |
      turn                     | A street 0,0 0,99 0,200; B street -99,99 0,99 99,99                   | 0,0 0,99 -99,99   | turn left B
      sharp turn               | A street 0,0 0,99 0,200; B street 0,99 40,20                          | 0,0 0,99 40,20    | turn sharp right B
      a bend                   | A street 0,0 0,99 99,99                                               | 0,0 0,99 99,99    |
      a main road's bend       | A primary 0,0 0,99 99,99; B street 0,99 0,200                         | 0,0 0,99 99,99    |
      off a main road's bend   | A primary 0,0 0,99 99,99; B street 0,99 0,200                         | 0,0 0,99 0,200    | turn straight B
      stay on a street         | A street 0,0 0,99 99,99; B street 0,99 0,200                          | 0,0 0,99 99,99    | continue right A
      new name                 | A street 0,0 0,99; B street 0,99 0,200                                | 0,0 0,99 0,200    | new name straight B
      a nameless bridge        | A street 0,0 0,99; _ street 0,99 0,120; A street 0,120 0,200          | 0,0 0,99 0,120 0,200 |
      T with a one-way         | A street 0,0 0,99; B> street -99,99 0,99 99,99                        | 0,0 0,99 99,99    | end of road right B
      fork                     | A street 0,0 0,99; B street 0,99 -30,200; C street 0,99 30,200        | 0,0 0,99 -30,200  | fork slight left B
      dead end                 | A street 0,0 0,99                                                     | 0,0 0,99 0,0      | continue uturn A
      across a median          | A> primary 0,0 0,99 0,200; A> primary -20,200 -20,99 -20,0; _ primary_link 0,99 -20,99 | 0,0 0,99 -20,99 -20,0 | continue uturn A
      past an exit             | M> motorway 0,0 0,99 0,300; _> motorway_link 0,99 20,200              | 0,0 0,99 0,300    |
      off ramp                 | M> motorway 0,0 0,99 0,300; _> motorway_link 0,99 20,200              | 0,0 0,99 20,200   | off ramp slight right
      on ramp and merge        | M> motorway 0,0 0,200 0,300; A street 30,50 30,99 99,99; A street 30,99 -99,99; _> motorway_link 30,99 0,200 | 99,99 30,99 0,200 0,300 | on ramp right; merge slight left M
      second exit              | _> round 0,-20 20,0 0,20 -20,0 0,-20; S street 0,-99 0,-20; E street 20,0 99,0; N street 0,20 0,99  | 0,-99 0,-20 20,0 0,20 0,99 | roundabout slight right 2 N
      an entry is no exit      | _> round 0,-20 20,0 0,20 -20,0 0,-20; S street 0,-99 0,-20; E> street 99,0 20,0; N street 0,20 0,99 | 0,-99 0,-20 20,0 0,20 0,99 | roundabout slight right 1 N
      from the circle          | _> round 0,-20 20,0 0,20 -20,0 0,-20; E street 20,0 99,0              | 0,-20 20,0 99,0   | exit roundabout slight right E
      """)
  void aDriverIsTold(String name, String roads, String points, String expected) {
    Network network = network(roads);
    String[] nodes = points.split(" ", -1);
    int[] edges =
        IntStream.range(1, nodes.length)
            .map(k -> network.requireEdge(nodes[k - 1] + ">" + nodes[k]))
            .toArray();
    List<Manoeuvre> all = new Manoeuvres(network, new RoadPath(edges, 0, 1)).all();
    assertThat(all.get(0).type() + " " + all.get(all.size() - 1).type()).isEqualTo("depart arrive");
    assertThat(
            all.subList(1, all.size() - 1).stream()
                .map(
                    each ->
                        (each.type()
                                + " "
                                + each.modifier()
                                + (each.exit() > 0 ? " " + each.exit() : "")
                                + " "
                                + network.name(each.onto()))
                            .strip())
                .collect(Collectors.joining("; ")))
        .isEqualTo(expected == null ? "" : expected);
  }

  private static Network network(String roads) {
    NetworkBuilder builder = new NetworkBuilder();
    for (String road : roads.split("; ", -1)) {
      String[] words = road.split(" ", -1);
      for (int k = 3; k < words.length; k++) {
        add(builder, words, words[k - 1], words[k]);
        if (!words[0].endsWith(">")) {
          add(builder, words, words[k], words[k - 1]);
        }
      }
    }
    return builder.build();
  }

  private static void add(NetworkBuilder builder, String[] road, String from, String to) {
    double[] shape =
        Stream.of((from + "," + to).split(",", -1)).mapToDouble(Double::parseDouble).toArray();
    builder.edge(
        new Road(from + ">" + to, from, to, 99, 50, Double.NaN, road[1]),
        road[0].replaceAll("[_>]", ""),
        shape);
    builder.structure(
        from + ">" + to, road[1].equals("round") ? Structure.ROUNDABOUT : Structure.GROUND);
  }
}
