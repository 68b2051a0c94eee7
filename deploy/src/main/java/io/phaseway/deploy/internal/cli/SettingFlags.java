package io.phaseway.deploy.internal.cli;

import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import io.phaseway.streams.internal.config.Sources;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/**
 * Makes flags of settings, and reads them back beside the environment and the configuration file.
 */
final class SettingFlags {
  private SettingFlags() {}

  static void add(CommandSpec spec, List<Setting<?>> offered) {
    for (Setting<?> setting : offered) {
      boolean isSwitch = setting.label().isEmpty();
      String usual =
          isSwitch || setting.fallback() == null ? "" : " Default: " + setting.fallback() + ".";
      OptionSpec.Builder flag =
          OptionSpec.builder("--" + setting.name()).description(setting.description() + usual);
      if (isSwitch) {
        flag.type(boolean.class);
      } else {
        flag.type(setting.repeats() ? String[].class : String.class)
            .arity("1")
            .paramLabel(setting.label());
      }
      spec.addOption(flag.userObject(setting).build());
    }
  }

  static Settings read(CommandSpec spec) {
    Map<Setting<?>, List<String>> flags = new HashMap<>();
    for (OptionSpec option : spec.commandLine().getParseResult().matchedOptions()) {
      if (option.userObject() instanceof Setting<?> setting) {
        Object value = option.getValue();
        flags.put(
            setting,
            value instanceof String[] several ? List.of(several) : List.of(value.toString()));
      }
    }
    return Sources.combine(flags, System.getenv());
  }
}
