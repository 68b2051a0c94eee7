package io.phaseway.deploy.internal.cli;

import io.phaseway.network.BadInputException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The entry point. Bad input ends in one line and status 2, any other failure in status 1. */
@Command(
    name = "phaseway",
    description = "Tells each vehicle of a fleet its next edge and its chance of being on time.",
    mixinStandardHelpOptions = true,
    version = "phaseway 0.1.0",
    scope = ScopeType.INHERIT)
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    System.exit(commandLine().execute(args));
  }

  /** The command line with every command and the rules for errors. */
  public static CommandLine commandLine() {
    CommandLine line = new CommandLine(new Main());
    for (String name :
        "Demo Serve Replay Fit Route Path Alternatives WaitOrGo Closures Backtest Simulate Network Bench Faults Soak"
            .split(" ", -1)) {
      try {
        line.addSubcommand(Class.forName(Main.class.getPackageName() + "." + name + "Command"));
      } catch (ClassNotFoundException absent) {
        line.setTrimQuotes(false);
      }
    }
    return line.setCaseInsensitiveEnumValuesAllowed(true)
        .setExpandAtFiles(false)
        .setParameterExceptionHandler((error, args) -> badFlag(error))
        .setExecutionExceptionHandler((error, command, parsed) -> failure(error, command));
  }

  private static int badFlag(ParameterException error) {
    String hint = "";
    if (error instanceof UnmatchedArgumentException unmatched
        && !unmatched.getSuggestions().isEmpty()) {
      hint = "; did you mean " + unmatched.getSuggestions().get(0) + "?";
    }
    error.getCommandLine().getErr().println("phaseway: " + error.getMessage() + hint);
    return 2;
  }

  private static int failure(Exception error, CommandLine command) {
    boolean badInput = error instanceof BadInputException;
    command.getErr().println("phaseway: " + (badInput ? error.getMessage() : error));
    if (System.getenv("PHASEWAY_DEBUG") != null) {
      error.printStackTrace(command.getErr());
    }
    return badInput ? 2 : 1;
  }
}
