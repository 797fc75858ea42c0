package io.scopecast.testkit;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Criterion;
import io.scopecast.core.query.Filter;
import io.scopecast.core.query.Projection;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Filters and projections as the manual defines them, written apart from the product's own. */
final class PlainFilter {
  private PlainFilter() {}

  static boolean passes(Filter filter, Feature feature) {
    if (filter instanceof Filter.And and) {
      return and.conditions().stream().allMatch(condition -> passes(condition, feature));
    }
    if (filter instanceof Filter.Or or) {
      return or.alternatives().stream().anyMatch(alternative -> passes(alternative, feature));
    }
    if (filter instanceof Filter.Not not) {
      return !passes(not.negated(), feature);
    }
    Criterion criterion = (Criterion) filter;
    List<String> steps = List.of(criterion.property().split("\\.", -1));
    Value value =
        find(feature.properties(), steps.size() > 16 ? List.of(criterion.property()) : steps);
    return value != null && holds(value, criterion.symbol(), criterion.literals());
  }

  static Feature select(Projection projection, Feature feature) {
    if (projection.names() == null) {
      return feature;
    }
    Feature kept = new Feature(feature.id(), feature.shape(), Map.of());
    for (Map.Entry<String, Value> property : feature.properties().entrySet()) {
      String name = property.getKey();
      if (projection.names().contains(name)) {
        kept =
            feature.isJson(name)
                ? kept.withJson(name, property.getValue().toString())
                : kept.with(name, property.getValue());
      }
    }
    return kept;
  }

  private static @Nullable Value find(Map<String, Value> members, List<String> steps) {
    for (int taken = steps.size(); taken > 0; taken--) {
      Value value = members.get(String.join(".", steps.subList(0, taken)));
      if (value != null) {
        return taken == steps.size()
            ? value
            : find(Json.of(value).members, steps.subList(taken, steps.size()));
      }
    }
    return null;
  }

  private static boolean holds(Value value, String symbol, List<String> literals) {
    return switch (symbol) {
      case "exists" -> true;
      case "=", "in" -> literals.stream().anyMatch(literal -> isEqual(value, literal));
      case "!=", "not in" -> literals.stream().noneMatch(literal -> isEqual(value, literal));
      case "contains" -> itemsOf(value).anyMatch(item -> isEqual(item, literals.get(0)));
      default -> {
        Integer order = order(value, literals.get(0));
        yield order != null
            && (order == 0 ? symbol.endsWith("=") : symbol.startsWith(order < 0 ? "<" : ">"));
      }
    };
  }

  private static Stream<Value> itemsOf(Value value) {
    if (!(value instanceof Value.Text text)) {
      return Stream.of(value);
    }
    Json json = Json.of(text);
    return json.isValid
        ? json.items.stream()
        : Stream.of(text.value().split(";", -1)).map(String::strip).map(Value::of);
  }

  /** A number compares by value, a time as an instant, and other text by spelling. */
  private static boolean isEqual(Value value, String literal) {
    if (value instanceof Value.Flag) {
      return literal.equalsIgnoreCase(value.toString());
    }
    return (value instanceof Value.Text && timeIn(literal) == null)
        ? literal.equals(value.toString())
        : Objects.equals(order(value, literal), 0);
  }

  /** As numbers if the literal is one, and otherwise as times or text. Null if they cannot be. */
  private static @Nullable Integer order(Value value, String literal) {
    BigDecimal wanted = numberIn(literal);
    if (wanted == null) {
      return value instanceof Value.Text text ? orderOfTexts(text.value(), literal) : null;
    }
    if (value instanceof Value.Real real) {
      return literal.matches("[-+]?\\d+")
          ? new BigDecimal(real.value()).compareTo(wanted)
          : Double.compare(real.value() + 0.0, Double.parseDouble(literal) + 0.0);
    }
    BigDecimal given = numberIn(value.toString());
    return given == null ? null : Integer.valueOf(given.compareTo(wanted));
  }

  private static Integer orderOfTexts(String text, String literal) {
    Instant wanted = timeIn(literal);
    Instant given = wanted == null ? null : timeIn(text);
    return given != null ? given.compareTo(wanted) : text.compareTo(literal);
  }

  private static @Nullable BigDecimal numberIn(String text) {
    try {
      return text.matches("[-+.0-9]+([eE][-+]?\\d{1,3})?") ? new BigDecimal(text) : null;
    } catch (NumberFormatException notANumber) {
      return null;
    }
  }

  private static @Nullable Instant timeIn(String text) {
    if (!text.matches("\\d{4}-.*[T ].*:.*(Z|[-+]\\d\\d(:?\\d\\d)?)")) {
      return null;
    }
    try {
      String extended = text.replace(' ', 'T').replaceFirst("([-+]\\d\\d)(\\d\\d)$", "$1:$2");
      return OffsetDateTime.parse(extended).toInstant();
    } catch (DateTimeParseException notATime) {
      return null;
    }
  }

  /** What a JSON list or object holds directly. It is empty if the value is neither. */
  private static final class Json {
    private static final Pattern TOKEN =
        Pattern.compile(
            "[ \\t\\r\\n]*([\\[\\]{}:,]|true|false|null|\\z"
                + "|-?(?:0|[1-9]\\d*)(?:\\.\\d+)?(?:[eE][-+]?\\d+)?"
                + "|\"(?:[^\"\\\\\\x00-\\x1f]++|\\\\[\"\\\\/bfnrt]|\\\\u\\p{XDigit}{4})*+\")");

    private static final Pattern ESCAPE = Pattern.compile("\\\\(u....|.)");

    final List<Value> items = new ArrayList<>();
    final Map<String, Value> members = new HashMap<>();
    boolean isValid;

    private final String text;
    private int end;

    private Json(String text, int from) {
      this.text = text;
      this.end = from;
    }

    static Json of(Value value) {
      Json json = new Json(value.toString(), 0);
      try {
        json.readInside(json.next());
        json.isValid = json.next().isEmpty();
      } catch (IllegalArgumentException notJson) {
        json.isValid = false;
      }
      return json.isValid ? json : new Json("", 0);
    }

    private void readInside(String opening) {
      require(opening.equals("[") || opening.equals("{"));
      String closing = opening.equals("[") ? "]" : "}";
      String token = next();
      for (boolean first = true; !token.equals(closing); first = false, token = next()) {
        if (!first) {
          require(token.equals(","));
          token = next();
        }
        if (opening.equals("[")) {
          Stream.ofNullable(read(token)).forEach(items::add);
        } else {
          require(token.startsWith("\"") && next().equals(":"));
          members.put(unquoted(token), read(next()));
        }
      }
    }

    private @Nullable Value read(String token) {
      if (token.equals("[") || token.equals("{")) {
        int start = end - 1;
        Json inner = new Json(text, end);
        inner.readInside(token);
        end = inner.end;
        return Value.of(text.substring(start, end));
      }
      if (token.startsWith("\"")) {
        return Value.of(unquoted(token));
      }
      return switch (token) {
        case "null" -> null;
        case "true", "false" -> Value.of(token.equals("true"));
        default -> number(token);
      };
    }

    private static Value number(String token) {
      double real = Double.parseDouble(token);
      if (!token.matches("-?\\d+")) {
        return Double.isFinite(real) ? Value.of(real) : Value.of(token);
      }
      try {
        return Value.of(Long.parseLong(token));
      } catch (NumberFormatException tooLong) {
        return Value.of(token);
      }
    }

    private static String unquoted(String token) {
      return ESCAPE
          .matcher(token.substring(1, token.length() - 1))
          .replaceAll(escape -> Matcher.quoteReplacement(unescaped(escape.group(1))));
    }

    private static String unescaped(String code) {
      return switch (code.charAt(0)) {
        case 'u' -> Character.toString(Integer.parseInt(code.substring(1), 16));
        case '/' -> code;
        default -> ("\\" + code).translateEscapes();
      };
    }

    private String next() {
      Matcher token = TOKEN.matcher(text).region(end, text.length());
      require(token.lookingAt());
      end = token.end();
      return token.group(1);
    }

    private static void require(boolean expected) {
      if (!expected) {
        throw new IllegalArgumentException("not JSON");
      }
    }
  }
}
