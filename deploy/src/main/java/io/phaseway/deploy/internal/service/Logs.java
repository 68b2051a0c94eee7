package io.phaseway.deploy.internal.service;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import io.phaseway.streams.internal.config.Setting;
import io.phaseway.streams.internal.config.Settings;
import org.slf4j.LoggerFactory;

/** Applies the log-level setting. */
public final class Logs {
  private Logs() {}

  /** Libraries never go below INFO, where they would log requests with their tokens. */
  public static void configure(Settings settings) {
    Level level = Level.toLevel(settings.get(Setting.LOG_LEVEL));
    logger("io.phaseway").setLevel(level);
    logger(Logger.ROOT_LOGGER_NAME)
        .setLevel(
            level.equals(Level.WARN)
                ? Level.OFF
                : level.equals(Level.INFO) ? Level.WARN : Level.INFO);
  }

  private static Logger logger(String name) {
    return (Logger) LoggerFactory.getLogger(name);
  }
}
