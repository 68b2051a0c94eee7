package io.phaseway.deploy.internal.cli;

import io.phaseway.fitting.internal.model.LearningSettings.Method;
import picocli.CommandLine.Option;

/** The {@code --method} flag of the commands that learn. */
final class MethodOption {
  @Option(
      names = "--method",
      paramLabel = "likelihood|moments",
      description = "How shapes and transfer matrices are fitted (default: likelihood).")
  private Method method = Method.LIKELIHOOD;

  Method get() {
    return method;
  }
}
