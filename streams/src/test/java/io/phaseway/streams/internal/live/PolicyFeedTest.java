package io.phaseway.streams.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import java.util.Arrays;
import java.util.List;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;

class PolicyFeedTest {
  private static final String KEY = "0/b:c";

  private final Live live = Fixtures.live();
  private final PolicyFeed feed = live.policies();
  private final Policy solved =
      PolicySolver.solve(
          live.graph(),
          Conditions.NONE,
          List.of(new Demand(KEY, VehicleKind.CAR, Waypoint.junction(1), 0, -1, 0, 0, 100_000)),
          0);

  @Test
  void aVersionIsUsedOnlyWhenWholeInWhateverOrderItsChunksCome() {
    deliver(1, 2, 0);
    assertThat(feed.get(KEY)).isNull();
    deliver(1, 1);
    assertThat(feed.get(KEY).version()).isEqualTo(1);
    deliver(2, 0, 1);
    deliver(3, 2, 1);
    assertThat(feed.get(KEY).version())
        .as("version 2 was cut short, and 3 is on its way")
        .isEqualTo(1);
    deliver(3, 0);
    assertThat(feed.get(KEY).encode(live.network()))
        .isEqualTo(solved.withVersion(3).encode(live.network()));
  }

  @Test
  void onlyTheFirstChunksTombstoneEndsAPolicy() {
    deliver(1, 0, 1, 2);
    read(2, null);
    assertThat(feed.size()).isEqualTo(1);
    read(0, null);
    assertThat(feed.size()).isZero();
  }

  @Test
  void aLargePolicySplitsIntoChunksThatKafkaTakes() {
    List<PolicyChunk> chunks = PolicyChunk.split(1, new byte[3_000_001]);
    assertThat(chunks)
        .allMatch(chunk -> chunk.encode().length < 1_000_000 && chunk.count() == chunks.size());
    assertThat(chunks.stream().mapToInt(chunk -> chunk.piece().length).sum()).isEqualTo(3_000_001);
  }

  private void deliver(long version, int... indexes) {
    byte[] whole = solved.withVersion(version).encode(live.network());
    for (int k : indexes) {
      read(
          k,
          new PolicyChunk(
                  version,
                  k,
                  3,
                  Arrays.copyOfRange(whole, k * whole.length / 3, (k + 1) * whole.length / 3))
              .encode());
    }
  }

  private void read(int index, byte[] value) {
    feed.read(new ConsumerRecord<>("policies", 0, 0, PolicyChunk.recordKey(KEY, index), value));
    feed.settle(true);
  }
}
