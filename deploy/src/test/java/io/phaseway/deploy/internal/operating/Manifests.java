package io.phaseway.deploy.internal.operating;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.phaseway.deploy.internal.service.TestService;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.yaml.snakeyaml.Yaml;

/** The container files of {@code deploy/}, read as their tools would read them. */
final class Manifests {
  static final Path DEPLOY = Rig.ROOT.resolve("deploy");

  private Manifests() {}

  /** With anchors and merge keys resolved. */
  static JsonNode yaml(String file) {
    return new ObjectMapper().valueToTree(new Yaml().load(text(file)));
  }

  /** The Kubernetes objects of one kind that the kustomization lists. */
  static List<JsonNode> kubernetes(String kind) {
    return yaml("kubernetes/kustomization.yaml")
        .path("resources")
        .valueStream()
        .map(file -> yaml("kubernetes/" + file.asText()))
        .flatMap(
            object -> object.has("items") ? object.path("items").valueStream() : Stream.of(object))
        .filter(object -> object.path("kind").asText().equals(kind))
        .toList();
  }

  /** The arguments of each such instruction in the Dockerfile's last stage. */
  static List<String> docker(String instruction) {
    String file = text("Dockerfile");
    return file.substring(file.lastIndexOf("\nFROM "))
        .lines()
        .filter(line -> line.startsWith(instruction + " "))
        .map(line -> line.substring(instruction.length() + 1))
        .toList();
  }

  /** The command of an instruction in exec form. */
  static List<String> dockerCommand(String instruction) {
    String line = docker(instruction).get(0);
    return strings(TestService.json(line.substring(line.indexOf('['))));
  }

  /** The image's variables, overlaid with these. */
  static Map<String, String> imageVariables(JsonNode own) {
    Map<String, String> variables = new HashMap<>();
    docker("ENV").stream()
        .map(line -> line.split("=", 2))
        .forEach(pair -> variables.put(pair[0], pair[1]));
    variables.putAll(variables(own));
    return variables;
  }

  static Map<String, String> variables(JsonNode object) {
    return object
        .propertyStream()
        .collect(Collectors.toMap(Map.Entry::getKey, entry -> entry.getValue().asText()));
  }

  static List<String> strings(JsonNode array) {
    return array.valueStream().map(JsonNode::asText).toList();
  }

  private static String text(String file) {
    try {
      return Files.readString(DEPLOY.resolve(file));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
