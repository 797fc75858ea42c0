package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** Reads the manual and follows the tutorial, with nothing but a JDK and the release archive. */
// Reading from a process cannot be interrupted, so only a separate thread can time out.
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class TutorialIT {
  private static final Path HOME = Path.of(System.getProperty("scopecast.home"));
  private static final Path JDK = Path.of(System.getProperty("java.home"));

  @TempDir static Path release;
  static Markdown tutorial;

  private final List<Process> started = new ArrayList<>();
  private String server = "";

  @BeforeAll
  static void unpack() throws Exception {
    Path archive = HOME.resolve("deploy/release/target/scopecast-0.2.0.tar");
    Process tar =
        new ProcessBuilder("tar", "-xf", "" + archive, "-C", "" + release, "--strip-components=1")
            .start();
    assertThat(tar.waitFor()).isZero();
    tutorial = Markdown.read(release.resolve("docs/tutorial.md"));
  }

  @AfterEach
  void stop() {
    started.forEach(process -> process.toHandle().destroy());
    for (Process process : started) {
      process.onExit().completeOnTimeout(process, 20, TimeUnit.SECONDS).join().destroyForcibly();
    }
  }

  @Test
  void theListingsAreTheExampleFiles() throws IOException {
    Path examples = release.resolve("examples/java");
    assertThat(tutorial.blocks("csv"))
        .containsExactly(Files.readString(examples.resolve("cafes.csv")));
    assertThat(tutorial.blocks("java"))
        .containsExactly(
            Files.readString(examples.resolve("src/main/java/example/Walk.java")),
            Files.readString(examples.resolve("src/main/java/example/WatchCafes.java")));
  }

  @Test
  void eachStepPrintsWhatThePageSays() throws Exception {
    Iterator<String> commands = tutorial.blocks("sh").stream().map(String::strip).iterator();
    Iterator<String> outputs = tutorial.blocks("text").iterator();

    String ready = nextLine(start(commands.next() + " --port 0 --http-port 0 --json"));
    server = new ObjectMapper().readTree(ready).get("server").asText();
    for (String step : List.of("import", "query", "walk")) {
      assertThat(run(commands.next())).as(step).isEqualTo(outputs.next());
    }

    Process watch = start(commands.next());
    assertThat(nextLine(watch)).isEqualTo(outputs.next());
    while (commands.hasNext()) {
      run(commands.next());
      assertThat(nextLine(watch)).isEqualTo(outputs.next());
    }
    assertThat(outputs).isExhausted();

    watch.getOutputStream().write('\n');
    watch.getOutputStream().flush();
    assertThat(watch.waitFor()).isZero();
  }

  @Test
  void everyRelativeLinkResolvesWithinTheArchive() throws IOException {
    List<Path> pages = files().stream().filter(file -> ("" + file).endsWith(".md")).toList();
    assertThat(pages).contains(release.resolve("README.md"), release.resolve("CONTRIBUTING.md"));
    List<String> broken = new ArrayList<>();
    for (Path page : pages) {
      for (String link : Markdown.read(page).relativeLinks()) {
        if (!resolves(page, link)) {
          broken.add(release.relativize(page) + " links to " + link);
        }
      }
    }
    assertThat(broken).isEmpty();
  }

  @Test
  void theExamplesComeWithoutTheirBuildProducts() throws IOException {
    assertThat(files())
        .map(file -> "" + release.relativize(file))
        .contains("examples/java/pom.xml", "examples/node/client.js")
        .noneMatch(name -> name.matches(".*/(node_modules|target)(/.*)?"));
  }

  private static List<Path> files() throws IOException {
    try (Stream<Path> files = Files.walk(release)) {
      return files.toList();
    }
  }

  private static boolean resolves(Path page, String link) throws IOException {
    String[] parts = link.split("#", 2);
    Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]).normalize();
    return target.startsWith(release)
        && Files.exists(target)
        && (parts.length == 1 || Markdown.read(target).anchors().contains(parts[1]));
  }

  /** Runs a command to its end, and returns its standard output. */
  private String run(String command) throws Exception {
    Process process = start(command);
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(command).isZero();
    return output;
  }

  private Process start(String command) throws IOException {
    ProcessBuilder shell =
        new ProcessBuilder("bash", "-c", "exec " + command)
            .directory(release.toFile())
            .redirectError(ProcessBuilder.Redirect.INHERIT);
    shell.environment().keySet().removeIf(name -> name.startsWith("SCOPECAST_"));
    if (!server.isEmpty()) {
      shell.environment().put("SCOPECAST_SERVER", server);
    }
    shell.environment().put("JAVA_HOME", "" + JDK);
    shell
        .environment()
        .put("PATH", JDK.resolve("bin") + File.pathSeparator + System.getenv("PATH"));
    Process process = shell.start();
    started.add(process);
    return process;
  }

  private static String nextLine(Process process) throws IOException {
    String line = process.inputReader(UTF_8).readLine();
    assertThat(line).as("the next line of a process that should be running").isNotNull();
    return line + "\n";
  }
}
