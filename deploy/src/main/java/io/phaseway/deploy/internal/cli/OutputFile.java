package io.phaseway.deploy.internal.cli;

import static java.util.Objects.requireNonNull;

import io.phaseway.network.BadInputException;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.zip.GZIPOutputStream;

/**
 * A file that a command writes. It is checked before the work begins, and replaces an older file
 * only once it is whole. A name that ends in {@code .gz} gets gzip.
 */
final class OutputFile {
  private final String flag;
  private final Path file;

  /** Writes the content to a stream that it need not close. */
  interface Content {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Refuses a place that cannot be written, and any of the command's other files. */
  OutputFile(String flag, Path file, List<Path> others) {
    this.flag = flag;
    this.file = file;
    if (Files.isDirectory(file)) {
      throw refusal("is a folder");
    }
    Path folder = requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isDirectory(folder)) {
      throw refusal("lies in a folder that does not exist");
    }
    if (!Files.isWritable(Files.exists(file) ? file : folder)) {
      throw refusal("may not be written");
    }
    if (others.stream().anyMatch(this::isSame)) {
      throw refusal("would overwrite another of this command's files");
    }
  }

  /** Whether this is a pipe, a terminal or the like. */
  boolean isDevice() {
    return Files.exists(file) && (!Files.isRegularFile(file) || file.startsWith("/dev"));
  }

  void write(Content content) {
    try {
      if (isDevice()) {
        write(content, file);
        return;
      }
      Path target = Files.exists(file) ? file.toRealPath() : file;
      Path partial = Path.of(target + "." + ProcessHandle.current().pid() + ".partial");
      try {
        write(content, partial);
        Files.move(partial, target, StandardCopyOption.ATOMIC_MOVE);
      } finally {
        Files.deleteIfExists(partial);
      }
    } catch (IOException e) {
      throw new BadInputException(flag + ": " + file + " cannot be written: " + e.getMessage(), e);
    }
  }

  private void write(Content content, Path path) throws IOException {
    try (OutputStream raw = Files.newOutputStream(path);
        OutputStream out =
            new BufferedOutputStream(
                file.toString().endsWith(".gz") ? new GZIPOutputStream(raw) : raw)) {
      content.writeTo(out);
    }
  }

  private boolean isSame(Path other) {
    try {
      return !isDevice() && Files.isSameFile(file, other);
    } catch (IOException oneIsAbsent) {
      return file.toAbsolutePath().normalize().equals(other.toAbsolutePath().normalize());
    }
  }

  private BadInputException refusal(String why) {
    return new BadInputException(flag + ": " + file + " " + why);
  }
}
