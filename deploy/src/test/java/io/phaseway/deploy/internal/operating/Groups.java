package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;

/** The consumer groups of the service's roles. */
final class Groups {
  private Groups() {}

  /** Waits until each role has so many members, all of which hold partitions. */
  static void awaitMembers(String kafka, Map<String, Integer> members) {
    try (Admin admin = Admin.create(Map.of("bootstrap.servers", kafka))) {
      members.forEach(
          (role, count) ->
              Rig.eventually()
                  .untilAsserted(
                      () ->
                          assertThat(
                                  admin
                                      .describeConsumerGroups(List.of("phaseway." + role))
                                      .all()
                                      .get()
                                      .values())
                              .allSatisfy(
                                  group ->
                                      assertThat(group.members())
                                          .hasSize(count)
                                          .noneMatch(
                                              member ->
                                                  member
                                                      .assignment()
                                                      .topicPartitions()
                                                      .isEmpty()))));
    }
  }
}
