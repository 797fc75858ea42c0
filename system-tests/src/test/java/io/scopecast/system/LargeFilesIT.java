package io.scopecast.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.cli.ServiceProcess;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The packaged command in a small heap, on files that are large or endless. */
@Timeout(180)
@Tag("long")
class LargeFilesIT {
  private static final byte[] MEGABYTE = "1".repeat(1 << 20).getBytes(UTF_8);

  @TempDir Path temp;

  private Command run(String... args) throws Exception {
    Path scratch = Files.createDirectories(temp.resolve("scratch"));
    List<String> line = Command.packaged(List.of("-Xmx48m", "-Djava.io.tmpdir=" + scratch), args);
    int status =
        new ProcessBuilder(line)
            .redirectOutput(temp.resolve("out").toFile())
            .redirectError(temp.resolve("err").toFile())
            .start()
            .waitFor();
    assertThat(scratch).isEmptyDirectory();
    return new Command(
        status, Files.readString(temp.resolve("out")), Files.readString(temp.resolve("err")));
  }

  private void assertRefused(Path file, String cause) throws Exception {
    Command refused = run("import", file.toString(), "--layer", "x", "--dry-run");
    assertThat(refused.status()).isOne();
    assertThat(refused.err()).contains(cause).doesNotContain("\tat ");
  }

  private static void fill(OutputStream out, String start, byte[] piece, int times)
      throws IOException {
    try (out) {
      out.write(start.getBytes(UTF_8));
      for (int i = 0; i < times; i++) {
        out.write(piece);
      }
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"name,lon,lat\n", "{\"features\": [{\"id\": \"", "<kml><Placemark><name>"})
  void anEndlessLineIsRefused(String start) throws Exception {
    Path file = temp.resolve("long");
    fill(Files.newOutputStream(file), start, MEGABYTE, 60);

    assertRefused(file, "over the limit");
  }

  @Test
  void archivesThatUnpackWithoutEndAreRefused() throws Exception {
    fill(
        new GZIPOutputStream(Files.newOutputStream(temp.resolve("gz"))),
        "lon,lat\n",
        MEGABYTE,
        270);
    ZipOutputStream zip = new ZipOutputStream(Files.newOutputStream(temp.resolve("zip")));
    zip.putNextEntry(new ZipEntry("a.csv"));
    fill(zip, "lon,lat\n", MEGABYTE, 270);

    assertRefused(temp.resolve("gz"), "it unpacks to over");
    assertRefused(temp.resolve("zip"), "it unpacks to over");
  }

  @Test
  void anImportStreamsRowsThatTheHeapCannotHold() throws Exception {
    int rows = 150_000;
    Path file = temp.resolve("many.csv");
    try (Writer out = Files.newBufferedWriter(file)) {
      out.write("id,name,size,lon,lat\n");
      for (int i = 0; i < rows; i++) {
        out.write(
            i
                + ",Place number "
                + i
                + ","
                + i % 97
                + ","
                + i % 1000 / 10.0
                + ","
                + i / 1000 / 10.0
                + "\n");
      }
    }
    try (ServiceProcess server = Services.standalone(temp.resolve("data"))) {
      assertThat(
              run("import", file.toString(), "--layer", "x", "--json", "--server", server.address())
                  .json()
                  .get("upserted")
                  .asInt())
          .isEqualTo(rows);
      assertThat(
              Command.run(server, "query nearest --layer x --lon 99.9 --lat 14.9 --json SERVER")
                  .json()
                  .at("/features/0/properties"))
          .hasToString("{\"name\":\"Place number 149999\",\"size\":37}");
    }
    assertThat(run("query", "nearest", "--file", file.toString(), "--lon", "0", "--lat", "0").err())
        .contains("do not fit in the heap", "JAVA_OPTS");
  }
}
