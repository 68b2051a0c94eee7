package io.phaseway.network.internal.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.phaseway.network.internal.graph.NetworkBuilder.Road;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class NetworkTest {
  private final NetworkBuilder builder = new NetworkBuilder();

  private void road(String id, String from, String to, double lengthM, double... shape) {
    builder.edge(new Road(id, from, to, lengthM, Double.NaN, Double.NaN, ""), "", shape);
  }

  private List<String> uTurns() {
    Network network = builder.build();
    return IntStream.range(0, network.turnCount())
        .filter(network::isUTurn)
        .mapToObj(
            turn ->
                network.edgeId(network.turnFrom(turn)) + ">" + network.edgeId(network.turnTo(turn)))
        .toList();
  }

  @Test
  void aRoadOfAnotherLengthToTheSameJunctionIsNoUTurn() {
    road("there", "a", "b", 100);
    road("back", "b", "a", 101);
    road("crescent", "b", "a", 180);
    assertThat(uTurns()).containsExactly("there>back", "back>there");
  }

  @Test
  void theTwoHalvesOfARingAreNoUTurn() {
    road("north", "a", "b", 141, 0, 0, 50, 50, 100, 0);
    road("south", "b", "a", 141, 100, 0, 50, -50, 0, 0);
    road("north-back", "b", "a", 141, 100, 0, 50, 52, 0, 0);
    assertThat(uTurns()).containsExactly("north>north-back", "north-back>north");
  }

  @Test
  void aUTurnIsOpenOnlyWhereNoOtherTurnIs() {
    builder.edge("ab", "a", "b", 10);
    builder.edge("ba", "b", "a", 30);
    builder.edge("bc", "b", "c", 10);
    Network through = builder.build();
    builder.ban("ab", "bc");
    Network deadEnd = builder.build();
    assertThat(through.isOpenTurn(through.turn(0, 1))).isFalse();
    assertThat(deadEnd.isOpenTurn(deadEnd.turn(0, 1))).isTrue();
  }

  @Test
  void anUnknownIdGetsTheNearestKnownOne() {
    builder.edge("high-street", "Café", "depot", 10);
    Network network = builder.build();
    assertThatThrownBy(() -> network.requireEdge("High-stret"))
        .hasMessage("unknown edge 'High-stret'; did you mean 'high-street'?");
    assertThatThrownBy(() -> network.requireNode("x")).hasMessage("unknown node 'x'");
    assertThat(network.requireNode("Cafe\u0301")).isZero();
  }

  @Test
  void aFloodOfUnknownIdsIsMostlyNotSearched() {
    List<String> ids = Collections.nCopies(Limits.MAX_EDGES / 4, "ab");
    Suggestions suggestions = new Suggestions();
    assertThat(IntStream.range(0, 1000).filter(i -> !suggestions.hint("ax", ids).isEmpty()))
        .hasSize(4);
  }

  @Test
  void aHubOfTooManyTurnsIsRefusedByName() {
    IntStream.range(0, 5000).forEach(i -> builder.edge("e" + i, "NULL", "NULL", 1));
    assertThatThrownBy(builder::build).hasMessageContaining("node 'NULL' alone has 25000000");
  }

  @Test
  void listsTakeEscapes() {
    assertThat(IdList.parse("a\\,b, b63[1],c\\\\,d\\e"))
        .containsExactly("a,b", "b63[1]", "c\\", "d\\e");
    assertThatThrownBy(() -> IdList.parse("a,,b")).hasMessageContaining("item 2");
  }

  @Test
  void componentsAgreeWithPlainReachability() {
    Random random = new Random(5);
    IntStream.range(0, 60)
        .forEach(i -> builder.edge("e" + i, "n" + random.nextInt(35), "n" + random.nextInt(35), 1));
    Network network = builder.build();
    boolean[][] reaches = new boolean[60][60];
    IntStream.range(0, network.turnCount())
        .forEach(turn -> reaches[network.turnFrom(turn)][network.turnTo(turn)] = true);
    for (int via = 0; via < 60; via++) {
      for (int pair = 0; pair < 3600; pair++) {
        reaches[pair / 60][pair % 60] |= reaches[pair / 60][via] && reaches[via][pair % 60];
      }
    }
    Components parts = new Components(network, turn -> true);
    assertThat(parts.largestSize()).isBetween(2, 59);
    IntStream.range(0, 60)
        .forEach(
            a ->
                assertThat(
                        IntStream.range(0, 60)
                            .filter(b -> a == b || (reaches[a][b] && reaches[b][a])))
                    .hasSize(parts.sizeAround(a)));
  }
}
