package io.scopecast.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.core.admin.EditResult;
import io.scopecast.formats.LayerJson;
import java.util.Locale;
import java.util.function.Supplier;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** Prints for people, or with {@code --json} for programs. */
final class Output {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(names = "--json", description = "Print JSON, for programs.")
  private boolean json;

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** Users' text with nothing in it that a terminal would act on. */
  static String printable(String text) {
    return text.replaceAll("[\\p{Cc}&&[^\n]]", "\uFFFD");
  }

  static String count(long number, String noun) {
    return String.format(Locale.ROOT, "%,d %s%s", number, noun, number == 1 ? "" : "s");
  }

  boolean isJson() {
    return json;
  }

  /** Prints the result in whichever form was asked for. */
  void result(Supplier<? extends JsonNode> forPrograms, Supplier<String> forPeople) {
    command.commandLine().getOut().println(json ? forPrograms.get() : printable(forPeople.get()));
  }

  /** Tells of progress or trouble, apart from the result. */
  void note(String text) {
    command.commandLine().getErr().println(printable(text));
  }

  Progress progress(String what, long total) {
    return new Progress(command.commandLine().getErr(), what, total);
  }

  void warnings(EditResult result) {
    result.warnings().forEach(warning -> note("warning: " + warning));
  }

  /** Prints what a write did. */
  void written(String layer, EditResult result, String summary) {
    written(layer, result, object(), summary);
  }

  /** Prints what a write did, with more {@code facts} for programs. */
  void written(String layer, EditResult result, ObjectNode facts, String summary) {
    warnings(result);
    result(
        () -> {
          ObjectNode json = LayerJson.of(layer, result);
          ArrayNode warnings =
              facts.withArrayProperty("warnings").addAll(json.withArrayProperty("warnings"));
          return json.<ObjectNode>setAll(facts).set("warnings", warnings);
        },
        () -> summary + " (revision " + result.version().revision() + ").");
  }
}
