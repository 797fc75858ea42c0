package io.scopecast.sources.postgres;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.google.common.primitives.Longs;
import io.scopecast.formats.reading.Messages;
import java.io.IOException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Turns PostgreSQL's text for a value into JSON, from which a property is made as it is for a file.
 */
final class Values {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;
  private static final Pattern ZONED_TIME =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d) ([\\d:.]+)([-+][\\d:]+)");

  private Values() {}

  static JsonNode of(Column column, String text) {
    return column.isArray() ? listOf(column.type(), text) : scalar(column.type(), text);
  }

  private static JsonNode scalar(String type, String text) {
    return switch (type) {
      case "int2", "int4", "int8" -> NODES.numberNode(Long.parseLong(text));
      case "float4", "float8" -> NODES.numberNode(Double.parseDouble(text));
      case "numeric" -> numeric(text);
      case "bool" -> NODES.booleanNode(text.equals("t"));
      case "json", "jsonb" -> json(text);
      case "timestamp" -> NODES.textNode(text.replaceFirst(" ", "T"));
      case "timestamptz" -> NODES.textNode(inUtc(text));
      case "bpchar" -> NODES.textNode(text.stripTrailing());
      default -> NODES.textNode(text);
    };
  }

  /** A whole number beyond 64 bits stays text, and so keeps its digits. */
  private static JsonNode numeric(String text) {
    if (!text.matches("-?\\d+")) {
      return NODES.numberNode(Double.parseDouble(text));
    }
    Long whole = Longs.tryParse(text);
    return whole == null ? NODES.textNode(text) : NODES.numberNode(whole.longValue());
  }

  private static JsonNode json(String text) {
    try {
      return JSON.readTree(text);
    } catch (IOException e) {
      throw new IllegalArgumentException(Messages.describe(e), e);
    }
  }

  /** The text depends on the session's time zone, which must not make rows differ. */
  private static String inUtc(String text) {
    Matcher time = ZONED_TIME.matcher(text);
    return time.matches()
        ? LocalDateTime.parse(time.group(1) + "T" + time.group(2))
            .toInstant(ZoneOffset.of(time.group(3)))
            .toString()
        : text;
  }

  /** Such as {@code {a,"b, c",NULL}}, perhaps nested, and perhaps after its bounds. */
  private static JsonNode listOf(String type, String text) {
    if (!text.endsWith("}")) {
      return NODES.textNode(text);
    }
    Deque<ArrayNode> open = new ArrayDeque<>(List.of(NODES.arrayNode()));
    for (int at = text.indexOf('{'); at < text.length(); ) {
      char next = text.charAt(at);
      if (next == '{') {
        open.push(open.element().addArray());
      } else if (next == '}') {
        open.pop();
      }
      at = "{},".indexOf(next) >= 0 ? at + 1 : addElement(open.element(), type, text, at);
    }
    return open.element().get(0);
  }

  /** Returns where the element ends. */
  private static int addElement(ArrayNode list, String type, String text, int start) {
    boolean isQuoted = text.charAt(start) == '"';
    StringBuilder element = new StringBuilder();
    int at = isQuoted ? start + 1 : start;
    for (; (isQuoted ? "\"" : ",}").indexOf(text.charAt(at)) < 0; at++) {
      at += text.charAt(at) == '\\' ? 1 : 0;
      element.append(text.charAt(at));
    }
    list.add(
        (!isQuoted && "NULL".contentEquals(element))
            ? NODES.nullNode()
            : scalar(type, element.toString()));
    return isQuoted ? at + 1 : at;
  }
}
