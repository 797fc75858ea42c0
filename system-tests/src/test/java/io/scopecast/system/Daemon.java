package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A program from the system's packages that a test runs, as someone other than root. */
final class Daemon implements AutoCloseable {
  private static final boolean IS_ROOT = System.getProperty("user.name").equals("root");

  private final Process process;

  /** Starts it in a folder of {@link #folderIn}, and waits until it listens on the port. */
  Daemon(Path folder, int port, String... command) throws IOException {
    Path log = folder.resolveSibling(folder.getFileName() + ".log");
    process =
        builder(folder, command)
            .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
            .start();
    await()
        .atMost(Duration.ofSeconds(60))
        .pollInterval(Duration.ofMillis(20))
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(
            () -> {
              assertThat(process.isAlive()).as(Files.readString(log)).isTrue();
              new Socket("127.0.0.1", port).close();
              return true;
            });
  }

  /** A new folder that such a program may write. */
  static Path folderIn(Path parent, String name) throws IOException {
    parent.toFile().setExecutable(true, false);
    Path folder = Files.createDirectory(parent.resolve(name));
    Files.setPosixFilePermissions(
        folder, java.nio.file.attribute.PosixFilePermissions.fromString("rwx------"));
    if (IS_ROOT) {
      Files.setOwner(
          folder,
          folder.getFileSystem().getUserPrincipalLookupService().lookupPrincipalByName("nobody"));
    }
    return folder;
  }

  static void run(Path folder, String... command) throws IOException, InterruptedException {
    Process process = builder(folder, command).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
  }

  private static ProcessBuilder builder(Path folder, String... command) {
    List<String> words =
        new ArrayList<>(
            IS_ROOT
                ? List.of("setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups")
                : List.of());
    words.addAll(List.of(command));
    return new ProcessBuilder(words).directory(folder.toFile()).redirectErrorStream(true);
  }

  /** Ends it and its children without warning, as a machine's failure would. */
  @Override
  public void close() {
    List<ProcessHandle> children = process.descendants().toList();
    process.destroyForcibly();
    children.forEach(ProcessHandle::destroyForcibly);
    process.onExit().join();
  }
}
