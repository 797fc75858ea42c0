package io.scopecast.benchmarks;

import io.scopecast.cli.Folders;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;

/** A temporary folder, and the peers' programs that run in it. All go when it is closed. */
final class Scratch implements AutoCloseable {
  final Path folder;
  private final List<Process> servers = new CopyOnWriteArrayList<>();

  Scratch() throws IOException {
    folder = Files.createTempDirectory("scopecast-benchmark-");
    // After Ctrl-C too.
    Runtime.getRuntime().addShutdownHook(new Thread(this::close));
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Starts a server, and waits until {@code probe} stops throwing. */
  void serve(List<String> command, Callable<?> probe) throws IOException, InterruptedException {
    Process server = start(command);
    servers.add(server);
    for (int attempt = 0; ; attempt++) {
      try {
        probe.call();
        return;
      } catch (Exception notYet) {
        if (server.waitFor(100, TimeUnit.MILLISECONDS) || attempt == 300) {
          throw failure(command);
        }
      }
    }
  }

  /** Runs a program to its end, and gives what it printed. */
  String run(List<String> command) throws IOException, InterruptedException {
    if (start(command).waitFor() != 0) {
      throw failure(command);
    }
    return Files.readString(log());
  }

  @Override
  public synchronized void close() {
    servers.forEach(Process::destroy);
    servers.forEach(
        server ->
            server
                .onExit()
                .completeOnTimeout(server, 15, TimeUnit.SECONDS)
                .join()
                .destroyForcibly());
    Folders.delete(folder);
  }

  private Process start(List<String> command) throws IOException {
    return new ProcessBuilder(command)
        .directory(folder.toFile())
        .redirectErrorStream(true)
        .redirectOutput(log().toFile())
        .start();
  }

  private IOException failure(List<String> command) throws IOException {
    return new IOException(String.join(" ", command) + " failed:\n" + Files.readString(log()));
  }

  private Path log() {
    return folder.resolve("output");
  }
}
