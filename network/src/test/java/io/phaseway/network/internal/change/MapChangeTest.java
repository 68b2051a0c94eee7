package io.phaseway.network.internal.change;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.graph.Geometry;
import io.phaseway.network.internal.graph.Network;
import io.phaseway.network.internal.graph.NetworkBuilder;
import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.Arrays;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MapChangeTest {
  /**
   * Networks are edges as {@code ID FROM TO SECONDS}; the result names each old edge's successors
   * and shares.
   */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      added and removed     | e a b 60; f b c 60           | e a b 90; g b d 60                     | e=e f=
      split                 | e a b 60                     | p a m 20; q m b 40; s m x 9            | e=p:33+q:67
      split, id kept        | e a b 60                     | e a m 30; q m b 30                     | e=e:50+q:50
      merged                | p a m 20; q m b 40           | e a b 60                               | p=e q=e
      ids swapped           | e a b 60; f b c 30           | f a b 60; e b c 30                     | e=f f=e
      id on another road    | e a b 60                     | e x y 60                               | e=
      a bypass              | e a b 60                     | p a m 100; q m b 100                   | e=
      a detour by old roads | e a b 60; p a m 30; q m b 30 | p a m 30; q m b 30                     | e= p=p q=q
      twins renumbered      | e a b 60; f a b 62           | g a b 60; h a b 62                     | e= f=
      """)
  void withoutGeometryEdgesAreMatchedByTheirJunctions(
      String name, String before, String after, String expected) {
    assertThat(describe(new MapChange(plain(before), plain(after)))).isEqualTo(expected);
  }

  /** Edges are {@code ID FROM TO X Y X Y...}, in metres. */
  @ParameterizedTest(name = "{0}")
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      redrawn             | e a b 0 0 400 0                    | e a b 0 20 200 30 400 0                                    | e=e
      split, both ways    | e a b 0 0 400 0; r b a 400 0 0 0   | p a m 0 0 100 0; q m b 100 0 400 0; s b m 400 0 100 0      | e=p:25+q:75 r=s:75
      resurveyed          | e a b 0 0 400 0                    | g c d 3 4 402 6                                            | e=g
      junction moved      | e a m 0 0 200 0; f m b 200 0 400 0 | g a n 0 0 100 0; h n b 100 0 400 0                         | e=g:50+h:50 f=h
      side road deleted   | e a b 0 0 400 0; s c d 0 8 400 8   | g x y 0 0 400 0                                            | e=g s=
      crossing road       | e a b 0 0 400 0                    | g c d 200 -50 200 50                                       | e=
      other half of a loop| e a b 0 0 200 200 400 0            | e a b 0 0 200 -200 400 0                                   | e=
      all ids reused      | e a b 0 0 99 0; f c d 0 500 99 500 | e a b 0 500 99 500; f c d 0 0 99 0                         | e=f f=e
      origin moved        | e a b 0 0 400 0                    | p a m 900 70 1000 70; q m b 1000 70 1300 70                | e=p:25+q:75
      """)
  void withGeometryEdgesAreMatchedByWhereTheyRun(
      String name, String before, String after, String expected) {
    assertThat(describe(new MapChange(drawn(before), drawn(after)))).isEqualTo(expected);
  }

  @Test
  void oldIdsFindWholeEdgesAndTheirJunctionsOnly() {
    MapChange change =
        new MapChange(
            drawn("e a b 0 0 400 0; f b c 400 0 400 400"),
            drawn("f x y 0 0 400 0; p y m 400 0 400 200; e m c 400 200 400 400"));
    Network oldIds = change.underOldIds();
    assertThat(change.movesIds()).isTrue();
    assertThat(oldIds.edgeId(oldIds.edgeIndex("e")) + oldIds.nodeId(oldIds.nodeIndex("b")))
        .isEqualTo("fy");
    assertThat(oldIds.edgeIndex("f")).isNegative();
    assertThat(new MapChange(plain("e a b 60; f b c 60"), plain("e a b 90; g b d 60")).movesIds())
        .isFalse();
  }

  private static String describe(MapChange change) {
    return IntStream.range(0, change.before().edgeCount())
        .mapToObj(
            edge ->
                change.before().edgeId(edge)
                    + "="
                    + change.successors(edge).stream()
                        .map(
                            piece ->
                                change.after().edgeId(piece.newEdge())
                                    + (piece.shareOfOld() > 0.97
                                        ? ""
                                        : ":" + Math.round(100 * piece.shareOfOld())))
                        .collect(Collectors.joining("+")))
        .collect(Collectors.joining(" "));
  }

  private static Network plain(String edges) {
    NetworkBuilder builder = new NetworkBuilder();
    words(edges)
        .forEach(edge -> builder.edge(edge[0], edge[1], edge[2], Double.parseDouble(edge[3])));
    return builder.build();
  }

  private static Network drawn(String edges) {
    NetworkBuilder builder = new NetworkBuilder();
    words(edges)
        .forEach(
            edge -> {
              double[] shape =
                  Arrays.stream(edge).skip(3).mapToDouble(Double::parseDouble).toArray();
              builder.edge(
                  new Road(
                      edge[0],
                      edge[1],
                      edge[2],
                      Geometry.lengthM(shape, false),
                      36,
                      Double.NaN,
                      ""),
                  "",
                  shape);
              builder.position(edge[1], shape[0], shape[1], false);
              builder.position(edge[2], shape[shape.length - 2], shape[shape.length - 1], false);
            });
    return builder.build();
  }

  private static Stream<String[]> words(String edges) {
    return Stream.of(edges.split("; ", -1)).map(edge -> edge.split(" ", -1));
  }
}
