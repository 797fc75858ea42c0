package io.scopecast.android;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.codehaus.mojo.animal_sniffer.ClassListBuilder;
import org.codehaus.mojo.animal_sniffer.SignatureChecker;
import org.codehaus.mojo.animal_sniffer.logging.PrintWriterLogger;
import org.junit.jupiter.api.Test;

/** Runs Animal Sniffer itself, since its Maven plugin can only excuse whole classes. */
class AndroidApiTest {
  /** Uses a missing class, and a missing method of a class that Android has. */
  static final class TooNew {
    String hex(byte[] bytes) {
      return "0x%s".formatted(HexFormat.of().formatHex(bytes));
    }
  }

  @Test
  void theLibraryAndItsDependenciesUseOnlyWhatAndroidHas() throws IOException {
    List<File> application = ApplicationClassPath.read();
    assertThat(application.toString()).contains("jts-core", "grpc-okhttp", "-android.jar");
    assertThat(String.join("\n", missing(application)))
        .as("uses of what Android 8 lacks")
        .isEmpty();
  }

  @Test
  void aMissingClassOrMethodIsFound() throws IOException {
    File tooNew =
        new File("target/test-classes", TooNew.class.getName().replace('.', '/') + ".class");
    assertThat(missing(List.of(tooNew)))
        .anyMatch(use -> use.contains("java.util.HexFormat"))
        .anyMatch(use -> use.contains("String.formatted"));
  }

  private static Set<String> missing(List<File> code) throws IOException {
    ByteArrayOutputStream log = new ByteArrayOutputStream();
    PrintWriterLogger findings = new PrintWriterLogger(new PrintStream(log, true, UTF_8));
    ClassListBuilder present = new ClassListBuilder(new HashSet<>(), findings);
    for (File file : code) {
      present.process(file);
    }
    try (InputStream signature = Files.newInputStream(Path.of("target/android.signature"))) {
      SignatureChecker checker = new SignatureChecker(signature, present.getPackages(), findings);
      checker.setSourcePath(List.of());
      for (File file : code) {
        checker.process(file);
      }
    }
    Set<String> uses = new TreeSet<>();
    log.toString(UTF_8)
        .lines()
        .map(use -> use.replace('\\', '/').replaceFirst("^.*?(\\.jar:|classes/)", ""))
        .forEach(uses::add);
    for (String line : Files.readAllLines(Path.of("excused.txt"))) {
      if (!line.isBlank() && !line.startsWith("#")) {
        uses.removeIf(Pattern.compile(line).asPredicate());
      }
    }
    return uses;
  }
}
