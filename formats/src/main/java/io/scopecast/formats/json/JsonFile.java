package io.scopecast.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.scopecast.formats.input.OtherFormats;
import io.scopecast.formats.input.RecordReader;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A JSON file, or several values one after another. It finds the lists of objects in it, and reads
 * one an item at a time.
 */
public final class JsonFile {
  public static final List<String> FEATURES = List.of("features");

  /** What marks an exported layer. */
  public static final String OWN_MEMBER = "scopecast";

  /** Python and R write NaN. RFC 8142 puts a record separator before each feature. */
  private static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final char RECORD_SEPARATOR = '\036';

  /** The members of the outermost object that are kept. Any of them may come after the features. */
  private static final Set<String> KEPT = Set.of("type", "crs", "transform", OWN_MEMBER);

  private static final int MAX_DEPTH = 6;
  private static final int MAX_LISTS = 64;
  private static final int MAX_NAMES = 1_024;

  /** Hears of each item, with the line on which it starts. */
  public interface Visitor {
    void visit(long line, JsonNode item);
  }

  private final TextFile file;
  private final ObjectNode members = JSON.createObjectNode();
  private final Set<String> names = new HashSet<>();

  /** The names that lead to each list of objects. */
  private final List<List<String>> lists = new ArrayList<>();

  /** The members of "objects", which are a topology's layers. */
  private final List<String> objects = new ArrayList<>();

  /** The names that lead to each object whose members are records, under their ids. */
  private final List<List<String>> keyed = new ArrayList<>();

  private final boolean isOneObject;
  private boolean hasRowsAsLists;

  public JsonFile(TextFile file) throws IOException {
    this.file = file;
    try (RecordReader text = new RecordReader(file.skim());
        JsonParser json = parser(text)) {
      boolean isObject = json.nextToken() == JsonToken.START_OBJECT;
      if (isObject) {
        scan(json, text, List.of());
      }
      this.isOneObject = isObject && json.nextToken() == null;
    }
  }

  public List<Part> parts() {
    if (member("type").asText().equals("Topology") && !objects.isEmpty()) {
      return objects.stream().<Part>map(name -> new TopoJson(this, name)).toList();
    }
    if (lists.contains(FEATURES)) {
      if (names.contains("spatialReference") || names.contains("geometryType")) {
        throw OtherFormats.ofEsriJson();
      }
      return List.of(new JsonList(this, FEATURES));
    }
    if (hasRowsAsLists && Stream.of("meta", "fields", "columns").anyMatch(names::contains)) {
      throw OtherFormats.ofJsonRows();
    }
    List<Part> parts =
        Stream.concat(keyed.stream(), lists.stream())
            .<Part>map(path -> new JsonList(this, path))
            .toList();
    boolean isItsOwnItem =
        !isOneObject
            || parts.isEmpty()
            || names.contains("geometry")
            || names.contains("geometries");
    return isItsOwnItem ? List.of(new JsonList(this, List.of())) : parts;
  }

  public JsonNode member(String name) {
    return members.path(name);
  }

  /**
   * Visits the items of the list at a path; or, if something else is there, that. An empty path
   * takes each outermost value.
   */
  public void forEach(List<String> path, Reading reading, Visitor visitor) throws IOException {
    try (RecordReader text = new RecordReader(file.open(reading));
        JsonParser json = parser(text)) {
      while (json.nextToken() != null) {
        if (!visit(json, text, path, keyed.contains(path), visitor) && path.equals(FEATURES)) {
          throw new IllegalArgumentException(
              "line "
                  + json.currentTokenLocation().getLineNr()
                  + ": something else follows the FeatureCollection");
        }
      }
    }
  }

  /** Returns the names of the object's first members. */
  private Set<String> scan(JsonParser json, RecordReader text, List<String> path)
      throws IOException {
    Siblings own = new Siblings();
    int listsBefore = lists.size();
    int keyedBefore = keyed.size();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      List<String> here = Stream.concat(path.stream(), Stream.of(name)).toList();
      JsonToken token = json.nextToken();
      text.endRecord();
      if (path.isEmpty() && names.size() < MAX_NAMES) {
        names.add(name);
      } else if (path.equals(List.of("objects")) && objects.size() < MAX_LISTS) {
        objects.add(name);
      }
      Set<String> inner = Set.of();
      if (path.isEmpty() && KEPT.contains(name)) {
        members.set(name, json.readValueAsTree());
      } else if (token == JsonToken.START_OBJECT && here.size() < MAX_DEPTH) {
        inner = scan(json, text, here);
      } else {
        if (token == JsonToken.START_ARRAY) {
          noteList(here, json.nextToken());
        }
        skipTo(json, text, here.size());
      }
      own.note(name, inner);
    }
    if (own.areRecords() && !path.contains("properties") && !names.contains("geometry")) {
      if (own.areMany()) {
        // What each of many records holds is no layer.
        lists.subList(listsBefore, lists.size()).clear();
        keyed.subList(keyedBefore, keyed.size()).clear();
      }
      if (keyed.size() < MAX_LISTS) {
        keyed.add(path);
      }
    }
    return own.names();
  }

  private void noteList(List<String> path, @Nullable JsonToken first) {
    boolean isOfFeatures = path.get(path.size() - 1).equals("features");
    if (((first == JsonToken.START_OBJECT || isOfFeatures) && lists.size() < MAX_LISTS)
        || path.equals(FEATURES)) {
      lists.add(path);
    }
    hasRowsAsLists |=
        first == JsonToken.START_ARRAY
            && path.size() == 1
            && path.get(0).matches("data|records|rows");
  }

  /** Returns whether the value that the parser is at has the path. */
  private static boolean visit(
      JsonParser json, RecordReader text, List<String> path, boolean isKeyed, Visitor visitor)
      throws IOException {
    if (path.isEmpty() && isKeyed && json.isExpectedStartObjectToken()) {
      for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
        json.nextToken();
        text.endRecord();
        long line = json.currentTokenLocation().getLineNr();
        JsonNode item = JSON.readTree(json);
        visitor.visit(
            line,
            (item instanceof ObjectNode record && !item.hasNonNull("id"))
                ? record.put("id", key)
                : item);
      }
      return true;
    }
    if (path.isEmpty()) {
      boolean isList = json.isExpectedStartArrayToken();
      for (JsonToken token = isList ? json.nextToken() : json.currentToken();
          token != JsonToken.END_ARRAY;
          token = isList ? json.nextToken() : JsonToken.END_ARRAY) {
        text.endRecord();
        visitor.visit(json.currentTokenLocation().getLineNr(), JSON.readTree(json));
      }
      return true;
    }
    boolean found = false;
    if (!json.isExpectedStartObjectToken()) {
      json.skipChildren();
      return false;
    }
    int depth = json.getParsingContext().getNestingDepth();
    for (String name = json.nextFieldName(); name != null; name = json.nextFieldName()) {
      json.nextToken();
      text.endRecord();
      if (name.equals(path.get(0))) {
        found |= visit(json, text, path.subList(1, path.size()), isKeyed, visitor);
      } else {
        skipTo(json, text, depth);
      }
    }
    return found;
  }

  /** What is skipped is not kept, so it may be of any size. */
  private static void skipTo(JsonParser json, RecordReader text, int depth) throws IOException {
    while (json.getParsingContext().getNestingDepth() > depth) {
      json.nextToken();
      text.endRecord();
    }
  }

  private static JsonParser parser(Reader text) throws IOException {
    return JSON.createParser(
        new FilterReader(text) {
          @Override
          public int read(char[] into, int offset, int length) throws IOException {
            int count = super.read(into, offset, length);
            for (int i = offset; i < offset + count; i++) {
              into[i] = into[i] == RECORD_SEPARATOR ? ' ' : into[i];
            }
            return count;
          }
        });
  }
}
