package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** A command that runs until it is stopped, as a process of its own. */
final class RunningCommand implements AutoCloseable {
  private final Path log;
  private final Process process;

  RunningCommand(Path folder, ServiceProcess server, String line) throws IOException {
    log = Files.createTempFile(folder, "command", ".log");
    process =
        new ProcessBuilder(
                Command.packaged(
                    List.of("-Xmx96m", "-Djava.io.tmpdir=" + folder),
                    (line + " --server " + server.address()).split(" ")))
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  void awaitLog(String text) {
    Eventually.holds(() -> assertThat(log()).contains(text));
  }

  void freeze() throws IOException, InterruptedException {
    assertThat(new ProcessBuilder("sh", "-c", "kill -STOP " + process.pid()).start().waitFor())
        .isZero();
  }

  /** As {@code kill -9}. */
  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
