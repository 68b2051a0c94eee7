package io.phaseway.streams.internal.solver;

import static org.assertj.core.api.Assertions.assertThat;

import io.phaseway.fitting.internal.codec.ByteWriter;
import io.phaseway.network.internal.graph.Waypoint;
import io.phaseway.network.internal.rules.VehicleKind;
import io.phaseway.solver.internal.conditions.Conditions;
import io.phaseway.solver.internal.policy.Demand;
import io.phaseway.solver.internal.policy.Policy;
import io.phaseway.solver.internal.policy.PolicySolver;
import io.phaseway.streams.internal.kafka.Topologies;
import io.phaseway.streams.internal.live.Fixtures;
import io.phaseway.streams.internal.live.Live;
import java.util.List;
import java.util.Set;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PolicyPublisherTest {
  private static final String KEY = "0/1";

  private final Live live = Fixtures.live();
  private final MockProcessorContext<byte[], byte[]> context = new MockProcessorContext<>();
  private final KeyValueStore<Bytes, byte[]> store =
      Topologies.store(PolicyPublisher.STORE).withLoggingDisabled().build();
  private final Policy policy =
      PolicySolver.solve(
          live.graph(),
          Conditions.NONE,
          List.of(new Demand(KEY, VehicleKind.CAR, Waypoint.junction(1), 0, -1, 0, 0, 100_000)),
          0);
  private PolicyPublisher publisher;

  @BeforeEach
  void open() {
    context.setCurrentSystemTimeMs(0);
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    publisher = new PolicyPublisher(context, live);
  }

  @Test
  void aPolicyIsOnThePartitionsThatAskForItAndNoOthers() {
    publisher.publish(KEY, policy, true, Set.of(1, 3));
    assertThat(sent()).containsExactly("to-policies-1 put", "to-policies-3 put");
    publisher.publish(KEY, policy, false, Set.of(2, 3));
    assertThat(sent()).containsExactly("to-policies-1 delete", "to-policies-2 put");
    publisher.delete(KEY);
    assertThat(sent()).containsExactly("to-policies-2 delete", "to-policies-3 delete");
    assertThat(store.approximateNumEntries()).isZero();
  }

  @Test
  void theChunksThatFormatOnePlacedByKeyAreDeleted() {
    store.put(Bytes.wrap(Topologies.utf8(KEY)), new ByteWriter(1).count(2).toBytes());
    publisher.publish(KEY, policy, true, Set.of(0));
    assertThat(sent())
        .containsExactly("to-policies delete", "to-policies delete", "to-policies-0 put");
  }

  private List<String> sent() {
    List<String> sent =
        context.forwarded().stream()
            .map(
                each ->
                    each.childName().orElseThrow()
                        + (each.record().value() == null ? " delete" : " put"))
            .sorted()
            .toList();
    context.resetForwards();
    return sent;
  }
}
