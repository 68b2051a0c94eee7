package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * Every HTTP answer of a run, held to one rule: a server's only error is 503, and it says when to
 * retry.
 */
final class Answers {
  private final Map<Integer, Integer> counts = new TreeMap<>();
  private final List<String> faults = new ArrayList<>();

  synchronized void note(HttpResponse<String> response) {
    int status = response.statusCode();
    counts.merge(status, 1, Integer::sum);
    boolean fault =
        status == 503 || status == 429
            ? response.headers().firstValue("Retry-After").isEmpty()
            : status >= 500;
    if (fault) {
      faults.add(response + " " + response.body());
    }
  }

  synchronized void verify() {
    Rig.report("HTTP answers by status: %s", counts);
    assertThat(faults).isEmpty();
  }
}
