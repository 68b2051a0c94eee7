package io.phaseway.fitting.internal.file;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.phaseway.fitting.internal.learner.OfflineModel;
import io.phaseway.fitting.internal.model.LearningSettings;
import io.phaseway.fitting.internal.model.LearningSettings.Method;
import io.phaseway.fitting.internal.model.PhGraph;
import io.phaseway.fitting.internal.snapshot.LearnedGraph;
import io.phaseway.fitting.internal.snapshot.LiveModel;
import io.phaseway.network.BadInputException;
import io.phaseway.network.internal.graph.NetworkJson;
import io.phaseway.network.internal.text.JsonFiles;
import io.phaseway.network.internal.text.NewerFormatException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Path;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.Base64;
import java.util.Locale;
import java.util.TreeMap;

/**
 * Reads and writes the files that {@code --model} takes. A learned model is one JSON object: its
 * format and version, the settings, the network, and the records of the models topic by key, in
 * Base64. Records name edges by id, so they still apply when edges are added or removed.
 */
public final class ModelFiles {
  private static final String FORMAT = "phaseway-model";
  private static final int VERSION = 1;

  private ModelFiles() {}

  /** A {@code LearnedGraph} for the output of {@code fit}, else a {@code WrittenGraph}. */
  public static PhGraph read(Path file) {
    JsonNode root = JsonFiles.read(file);
    if (!root.path("format").asText().equals(FORMAT)) {
      return new WrittenGraphReader(file.toString()).read(root);
    }
    try {
      return readLearned(root);
    } catch (BadInputException | NewerFormatException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    } catch (DateTimeException | IllegalArgumentException e) {
      throw new BadInputException(file + ": the model is damaged; run fit again", e);
    }
  }

  /** Writes the model as of its last refresh, and leaves the stream open. */
  public static void write(OfflineModel model, OutputStream out) throws IOException {
    LearnedGraph graph = model.current();
    ObjectMapper json = new ObjectMapper();
    ObjectNode root = json.createObjectNode().put("format", FORMAT).put("version", VERSION);
    root.put("timezone", graph.settings().timezone().getId());
    root.put("method", graph.settings().method().name().toLowerCase(Locale.ROOT));
    root.set("network", NetworkJson.write(graph.network()));
    new TreeMap<>(model.records()).forEach(root.putObject("records")::put);
    out.write(json.writeValueAsBytes(root));
    out.write('\n');
  }

  private static LearnedGraph readLearned(JsonNode root) {
    if (NewerFormatException.check("the model", root.path("version").asInt(), VERSION) < 1) {
      throw new BadInputException("the model lacks its 'version'");
    }
    if (!root.path("records").isObject()) {
      throw new BadInputException("the model lacks its 'records'");
    }
    LearningSettings settings =
        LearningSettings.defaults(ZoneId.of(root.path("timezone").asText()))
            .withMethod(Method.valueOf(root.path("method").asText().toUpperCase(Locale.ROOT)));
    LiveModel model = new LiveModel(NetworkJson.read(root.path("network")), settings);
    root.path("records")
        .forEachEntry((key, value) -> model.apply(key, Base64.getDecoder().decode(value.asText())));
    return model.snapshot();
  }
}
