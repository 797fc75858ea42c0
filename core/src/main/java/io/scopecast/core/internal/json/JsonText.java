package io.scopecast.core.internal.json;

import static java.util.Objects.requireNonNull;

import io.scopecast.core.feature.Value;
import io.scopecast.core.internal.Decimals;
import io.scopecast.core.internal.json.JsonScanner.Token;
import java.math.BigInteger;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Looks into text that may be a JSON list or object. Of two members with one name, the last counts.
 */
public final class JsonText {
  /** Of the smallest long, with its sign. */
  private static final int MAX_LONG_CHARS = 20;

  private JsonText() {}

  /**
   * Checks that the text is a list or an object.
   *
   * @throws IllegalArgumentException naming the property, if it is not
   */
  public static void check(String property, String text) {
    JsonScanner scanner = new JsonScanner(text);
    Token token = scanner.next();
    boolean opens = token == Token.OPEN_LIST || token == Token.OPEN_OBJECT;
    while (opens && token != Token.END && token != Token.MALFORMED) {
      token = scanner.next();
    }
    if (token != Token.END) {
      throw new IllegalArgumentException(
          String.format(
              "the property '%s' must be a JSON list or object that nests %d deep at most; see"
                  + " character %d",
              property, JsonScanner.MAX_DEPTH, scanner.start() + 1));
    }
  }

  /** The items of a list as properties would hold them, without nulls. Null if it is no list. */
  public static @Nullable List<Value> items(String text) {
    List<Value> items = new ArrayList<>();
    boolean isList =
        visitChildren(
            text,
            Token.OPEN_LIST,
            (name, item) -> {
              if (item != null) {
                items.add(item);
              }
            });
    return isList ? items : null;
  }

  /** As {@link #items}, for the members of an object. */
  public static @Nullable Map<String, Value> members(String text) {
    Map<String, Value> members = new HashMap<>();
    boolean isObject =
        visitChildren(
            text, Token.OPEN_OBJECT, (name, member) -> members.compute(name, (key, old) -> member));
    return isObject ? members : null;
  }

  /** New lists and maps, for text that has passed {@link #check}. */
  public static Object toJava(String text) {
    JsonScanner scanner = new JsonScanner(text);
    List<@Nullable Object> outermost = new ArrayList<>();
    Deque<BiConsumer<String, @Nullable Object>> open = new ArrayDeque<>();
    open.push((name, child) -> outermost.add(child));
    String name = "";
    for (Token token = scanner.next(); token != Token.END; token = scanner.next()) {
      switch (token) {
        case NAME -> name = scanner.string();
        case OPEN_LIST -> {
          List<@Nullable Object> list = new ArrayList<>();
          open.element().accept(name, list);
          open.push((unnamed, child) -> list.add(child));
        }
        case OPEN_OBJECT -> {
          Map<String, @Nullable Object> map = new LinkedHashMap<>();
          open.element().accept(name, map);
          open.push(map::put);
        }
        case CLOSE -> open.pop();
        case STRING -> open.element().accept(name, scanner.string());
        case NUMBER -> open.element().accept(name, number(scanner.since(scanner.start())));
        case TRUE, FALSE -> open.element().accept(name, token == Token.TRUE);
        case NULL -> open.element().accept(name, null);
        case END, MALFORMED -> throw new IllegalArgumentException("the text is not JSON");
      }
    }
    return requireNonNull(outermost.get(0));
  }

  /** False if the text does not open in that way, or turns out not to be JSON. */
  private static boolean visitChildren(
      String text, Token opening, BiConsumer<String, @Nullable Value> visitor) {
    JsonScanner scanner = new JsonScanner(text);
    if (scanner.next() != opening) {
      return false;
    }
    String name = "";
    for (Token token = scanner.next(); scanner.depth() > 0; token = scanner.next()) {
      int start = scanner.start();
      while (scanner.depth() > 1 && token != Token.MALFORMED) {
        token = scanner.next();
      }
      switch (token) {
        case NAME -> name = scanner.string();
        case STRING -> visitor.accept(name, Value.of(scanner.string()));
        case NUMBER -> visitor.accept(name, numberAsValue(scanner.since(start)));
        case TRUE, FALSE -> visitor.accept(name, Value.of(token == Token.TRUE));
        case NULL -> visitor.accept(name, null);
        case CLOSE -> visitor.accept(name, Value.of(scanner.since(start)));
        case OPEN_LIST, OPEN_OBJECT, END, MALFORMED -> {
          return false;
        }
      }
    }
    return scanner.next() == Token.END;
  }

  /** A number that neither a long nor a double can hold stays text, which compares exactly. */
  private static Value numberAsValue(String spelling) {
    if (!Decimals.isWhole(spelling)) {
      double real = Double.parseDouble(spelling);
      return Double.isFinite(real) ? Value.of(real) : Value.of(spelling);
    }
    return spelling.length() <= MAX_LONG_CHARS && number(spelling) instanceof Long whole
        ? Value.of(whole.longValue())
        : Value.of(spelling);
  }

  private static Number number(String spelling) {
    if (!Decimals.isWhole(spelling)) {
      return Double.valueOf(spelling);
    }
    BigInteger whole = new BigInteger(spelling);
    return whole.bitLength() < Long.SIZE ? Long.valueOf(whole.longValue()) : whole;
  }
}
