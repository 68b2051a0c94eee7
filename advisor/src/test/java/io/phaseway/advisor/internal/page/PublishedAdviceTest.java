package io.phaseway.advisor.internal.page;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;

class PublishedAdviceTest {
  @Test
  void aStopWithTheOfficesDataIsRead() {
    String advice =
        """
        {"vehicle":"van","trip":"t","at":"2026-03-02T07:00:00Z","status":"en_route",
         "stops":[{"stop":"a","status":"passed","off_m":12.5,"data":{"order":[1]}}]}""";
    assertThat(PublishedAdvice.parse(advice.getBytes(UTF_8)).stops())
        .singleElement()
        .matches(stop -> stop.status().equals("passed") && stop.offM() == 12.5);
  }
}
