package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Sources;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What can be told of the container files without running them. See also {@link ContainersIT}. */
class ManifestsTest {
  private final JsonNode services = Manifests.yaml("compose.yaml").path("services");
  private final List<JsonNode> deployments = Manifests.kubernetes("Deployment");

  @Test
  void theImageRunsAsAUserThatKubernetesCanTellFromRoot() {
    String user = Manifests.docker("USER").get(0);
    assertThat(user).matches("[1-9]\\d*");
    assertThat(Manifests.docker("RUN")).anyMatch(line -> line.contains("--uid " + user));
    assertThat(deployments)
        .allMatch(
            deployment ->
                deployment.at("/spec/template/spec/securityContext/runAsNonRoot").asBoolean());
  }

  @Test
  void oldPodsStopBeforeNewOnesStart() {
    assertThat(deployments)
        .isNotEmpty()
        .allMatch(deployment -> deployment.at("/spec/strategy/type").asText().equals("Recreate"));
  }

  @Test
  void everyVariableIsASetting() {
    List<String> settings = Setting.all().stream().map(Sources::variable).toList();
    for (JsonNode own :
        List.of(
            services.at("/advisor/environment"),
            Manifests.kubernetes("ConfigMap").get(0).path("data"))) {
      assertThat(own).isNotEmpty().allMatch(JsonNode::isTextual);
      assertThat(Manifests.imageVariables(own).keySet())
          .filteredOn(name -> !name.equals("JAVA_OPTS"))
          .isSubsetOf(settings);
    }
  }

  @Test
  void composePublishesOnLoopbackOnlyAndHoldsNoSecret() {
    assertThat(
            services.findValues("ports").stream()
                .flatMap(ports -> Manifests.strings(ports).stream()))
        .hasSize(2)
        .allMatch(port -> port.startsWith("127.0.0.1:"));
    assertThat(services.findValuesAsText("PHASEWAY_TOKEN"))
        .hasSize(3)
        .allMatch(token -> token.startsWith("${PHASEWAY_TOKEN:?"));
    assertThat(services.findValuesAsText("image"))
        .hasSize(2)
        .allMatch(image -> image.matches("apache/kafka:[0-9.]+"));
    JsonNode build = services.at("/advisor/build");
    assertThat(
            Manifests.DEPLOY
                .resolve(build.path("context").asText())
                .resolve(build.path("dockerfile").asText()))
        .isRegularFile();
  }

  @Test
  void eachRoleHasADeploymentThatSelectsItsOwnPodsAndProbesTheImagesPort() {
    assertThat(deployments)
        .extracting(deployment -> deployment.at("/spec/template/spec/containers/0/args/2").asText())
        .containsExactlyInAnyOrder("learner", "solver", "advisor");
    assertThat(deployments)
        .extracting(deployment -> deployment.at("/spec/selector").toString())
        .doesNotHaveDuplicates();
    for (JsonNode deployment : deployments) {
      JsonNode container = deployment.at("/spec/template/spec/containers/0");
      assertThat(deployment.at("/spec/selector/matchLabels"))
          .isEqualTo(deployment.at("/spec/template/metadata/labels"));
      assertThat(container.at("/ports/0/containerPort").asText())
          .isEqualTo(Manifests.imageVariables(container.path("env")).get("PHASEWAY_PORT"));
      assertThat(List.of("startupProbe", "livenessProbe", "readinessProbe"))
          .allMatch(
              probe ->
                  container.path(probe).at("/httpGet/port").equals(container.at("/ports/0/name")));
      assertThat(container.at("/envFrom/0/configMapRef/name"))
          .isEqualTo(Manifests.kubernetes("ConfigMap").get(0).at("/metadata/name"));
    }
    JsonNode selector = Manifests.kubernetes("Service").get(0).at("/spec/selector");
    assertThat(deployments)
        .filteredOn(deployment -> deployment.at("/spec/template/metadata/labels").equals(selector))
        .hasSize(1);
  }
}
