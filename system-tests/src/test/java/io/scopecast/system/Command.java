package io.scopecast.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.cli.Main;
import io.scopecast.cli.ServiceProcess;
import io.scopecast.emulator.Installation;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The outcome of the command, run in this process. */
record Command(int status, String out, String err) {
  /** In the line, {@code @name} is a sample file, and {@code SERVER} the server. */
  static Command run(ServiceProcess server, String line, String... more) {
    Stream<String> args =
        Stream.of(line.split(" "))
            .map(
                arg -> arg.startsWith("@") ? Installation.sample(arg.substring(1)).toString() : arg)
            .map(arg -> arg.equals("SERVER") ? "--server=" + server.address() : arg);
    StringWriter out = new StringWriter();
    StringWriter err = new StringWriter();
    int status =
        Main.run(
            new PrintWriter(out, true),
            new PrintWriter(err, true),
            Stream.concat(args, Stream.of(more)).toArray(String[]::new));
    return new Command(status, out.toString(), err.toString());
  }

  /** The words that start the command as a process of its own. */
  static List<String> packaged(List<String> javaOptions, String... args) {
    return Stream.of(
            List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-XX:TieredStopAtLevel=1"),
            javaOptions,
            List.of(
                "-jar",
                Installation.launcher().resolveSibling("cli/target/scopecast.jar").toString()),
            List.of(args))
        .flatMap(List::stream)
        .toList();
  }

  JsonNode json() throws IOException {
    return jsonLines().get(0);
  }

  List<JsonNode> jsonLines() throws IOException {
    assertThat(status).as(err).isZero();
    return new ObjectMapper().readerFor(JsonNode.class).<JsonNode>readValues(out).readAll();
  }
}
