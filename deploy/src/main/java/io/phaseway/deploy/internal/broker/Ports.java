package io.phaseway.deploy.internal.broker;

import io.phaseway.network.BadInputException;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;

/**
 * Tries a port before a server does, so that one in use ends in a line rather than a stack trace.
 */
public final class Ports {
  private Ports() {}

  /** The port if it is free, or a free one if it is 0; {@code flag} is how the user changes it. */
  public static int claim(String host, int port, String flag) {
    try (ServerSocket socket = new ServerSocket()) {
      socket.setReuseAddress(true);
      socket.bind(new InetSocketAddress(InetAddress.getByName(host), port));
      return socket.getLocalPort();
    } catch (IOException e) {
      boolean inUse = String.valueOf(e.getMessage()).contains("in use");
      throw new BadInputException(
          inUse
              ? "port " + port + " is in use; stop what listens there, or give another " + flag
              : "cannot listen on " + host + ":" + port + ": " + e.getMessage(),
          e);
    }
  }
}
