package io.phaseway.deploy.internal.operating;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.CleanupMode;
import org.junit.jupiter.api.io.TempDir;

/**
 * Runs the containers' commands, variables and probes as plain processes of the unpacked archive.
 * Only what an engine would map is changed: hosts become loopback, and ports and paths this run's.
 */
class ContainersIT {
  private static final String TOKEN = "a-token-for-this-test";

  @TempDir(cleanup = CleanupMode.ON_SUCCESS)
  static Path folder;

  private static final JsonNode SERVICES = Manifests.yaml("compose.yaml").path("services");
  private static final Map<String, Integer> PORTS = new HashMap<>();
  private static Rig shared;
  private static Path home;

  /** Compose's Kafka, set up from its variables by the same class as in Apache's image. */
  @BeforeAll
  static void startKafka() throws IOException {
    shared = new Rig(folder);
    Map<String, Child> setups = new HashMap<>();
    for (String node : List.of("controller", "kafka")) {
      setups.put(
          node,
          shared.run(
              node,
              Rig.java(
                  "kafka.docker.KafkaDockerWrapper",
                  "setup",
                  "--default-configs-dir=" + defaults(),
                  "--mounted-configs-dir=none",
                  "--final-configs-dir=."),
              local(Manifests.variables(SERVICES.path(node).path("environment")))));
    }
    home = Archive.unpack(shared, "image");
    setups.forEach(
        (node, setup) -> {
          setup.result();
          shared.run(node, Rig.java("kafka.Kafka", "server.properties"), Map.of());
        });
    List<String> test = Manifests.strings(SERVICES.at("/kafka/healthcheck/test"));
    awaitHealthy(shared, test.stream().skip(1).map(ContainersIT::local).toList(), Map.of());
  }

  private static Path defaults() throws IOException {
    Path defaults = Files.createDirectories(folder.resolve("defaults"));
    for (String file : List.of("server.properties", "log4j2.yaml", "tools-log4j2.yaml")) {
      Files.writeString(defaults.resolve(file), "");
    }
    return defaults;
  }

  @AfterAll
  static void stop() {
    shared.close();
  }

  @Test
  void composeRunsTheThreeRoles() {
    try (Rig rig = new Rig(folder)) {
      Map<String, Instance> roles = new HashMap<>();
      for (String role : List.of("learner", "solver", "advisor")) {
        roles.put(
            role,
            container(
                rig,
                "compose-" + role,
                SERVICES.path(role).path("command"),
                SERVICES.path(role).path("environment")));
      }
      for (Instance role : roles.values()) {
        awaitHealthy(
            rig,
            Manifests.dockerCommand("HEALTHCHECK"),
            Map.of("PHASEWAY_PORT", Integer.toString(role.awaitReady().port())));
      }
      Instance advisor = roles.get("advisor");
      Rig.eventually()
          .alias("the history")
          .until(() -> advisor.json("/edges/a1-a2").path("observations").asInt() > 0);
      Archive.assertAdvises(advisor);
      assertThat(withoutToken(advisor).status("/vehicles")).isEqualTo(401);
    }
  }

  @Test
  void thePodsPassTheirProbesAndAdvise() {
    try (Rig rig = new Rig(folder)) {
      ObjectNode variables =
          Manifests.kubernetes("ConfigMap").get(0).withObject("/data").put("PHASEWAY_TOKEN", TOKEN);
      Map<JsonNode, Instance> pods = new LinkedHashMap<>();
      for (JsonNode deployment : Manifests.kubernetes("Deployment")) {
        JsonNode container = deployment.at("/spec/template/spec/containers/0");
        pods.put(
            container,
            container(
                rig, deployment.at("/metadata/name").asText(), container.path("args"), variables));
      }
      pods.forEach(
          (container, pod) ->
              assertThat(container.findValues("httpGet"))
                  .hasSize(3)
                  .allSatisfy(
                      probe ->
                          assertThat(withoutToken(pod).text(probe.path("path").asText()))
                              .contains("UP")));
      Archive.assertAdvises(pods.values().iterator().next());
    }
  }

  private static Instance container(Rig rig, String name, JsonNode arguments, JsonNode own) {
    int port = Rig.freePort();
    Map<String, String> variables = local(Manifests.imageVariables(own));
    variables.put("PHASEWAY_PORT", Integer.toString(port));
    variables.put("JDK_JAVA_OPTIONS", "-XX:MaxRAM=2g " + Rig.BRIEF);
    List<String> command =
        Stream.concat(
                Manifests.dockerCommand("ENTRYPOINT").stream(),
                Manifests.strings(arguments).stream())
            .map(ContainersIT::local)
            .toList();
    return new Instance(rig.run(name, command, variables), port, TOKEN, rig.answers());
  }

  private static Instance withoutToken(Instance instance) {
    return new Instance(instance.process(), instance.port(), "", instance.answers());
  }

  private static void awaitHealthy(Rig rig, List<String> command, Map<String, String> variables) {
    Rig.eventually()
        .pollInterval(Duration.ofMillis(300))
        .untilAsserted(() -> rig.run("health", command, variables).result());
  }

  private static Map<String, String> local(Map<String, String> variables) {
    Map<String, String> local = new HashMap<>(variables);
    local.replaceAll((name, value) -> local(value));
    return local;
  }

  private static String local(String text) {
    String[] mount = SERVICES.at("/advisor/volumes/0").asText().split(":");
    return Pattern.compile("(?<=127\\.0\\.0\\.1[:/])\\d+")
        .matcher(
            text.replaceAll("0\\.0\\.0\\.0|\\b(kafka|controller|localhost)(?=:\\d)", "127.0.0.1"))
        .replaceAll(
            port -> PORTS.computeIfAbsent(port.group(), unused -> Rig.freePort()).toString())
        .replaceAll("\\$\\{PHASEWAY_TOKEN.*}", TOKEN)
        .replace(mount[1], Manifests.DEPLOY.resolve(mount[0]).toString())
        .replace("/var/lib/kafka/", "")
        .replace("/opt/phaseway", String.valueOf(home));
  }
}
