package io.scopecast.client;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ManualTest {
  private static final String IMPORTS =
      Stream.of(
              "client",
              "client.cache",
              "core",
              "core.admin",
              "core.feature",
              "core.query",
              "core.space",
              "auth")
          .map(name -> "import io.scopecast." + name + ".*;")
          .collect(
              Collectors.joining(
                  "", "", "import java.nio.file.*; import java.time.*; import java.util.*;\n"));

  @ParameterizedTest
  @ValueSource(strings = {"/README.md", "/docs/client.md", "/docs/geofences.md"})
  void theExamplesCompile(String page, @TempDir Path temp) throws IOException {
    String text = new String(getClass().getResourceAsStream(page).readAllBytes(), UTF_8);
    List<String> examples =
        Pattern.compile("(?s)```java\n(.*?)```")
            .matcher(text)
            .results()
            .map(found -> found.group(1))
            .toList();
    StringBuilder source =
        new StringBuilder(
            IMPORTS
                + "class Examples { Scopecast client; io.micrometer.core.instrument.MeterRegistry"
                + " registry;\n");
    examples.forEach(example -> source.append("{\n").append(example).append("}\n"));
    Path file = Files.writeString(temp.resolve("Examples.java"), source + "}");
    ByteArrayOutputStream errors = new ByteArrayOutputStream();
    int status =
        ToolProvider.getSystemJavaCompiler()
            .run(
                null,
                errors,
                errors,
                "-proc:none",
                "-encoding",
                "UTF-8",
                "-cp",
                System.getProperty("java.class.path"),
                file.toString());
    assertThat(examples).isNotEmpty();
    assertThat(status).as(errors.toString(UTF_8)).isZero();
  }
}
