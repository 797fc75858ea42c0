package io.scopecast.sources.feed;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.scopecast.formats.input.Input;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;

/** The envelope that every file of a GBFS feed has: a {@code ttl}, and {@code data}. */
final class FeedJson {
  static final ObjectMapper JSON =
      JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();

  private static final long LONGEST_TTL_SECONDS = 3_600;
  private static final int MAX_DISCOVERY_BYTES = 1 << 20;

  /** A tree takes about this many times the size of its text. */
  private static final int HEAP_PER_BYTE = 8;

  private FeedJson() {}

  /** Zero if the file states none. */
  static Duration ttlOf(Path file) {
    try (Reading reading = Reading.strict();
        JsonParser json = JSON.createParser(Input.of(file, reading).unpacked().open())) {
      for (String name = json.nextToken() == JsonToken.START_OBJECT ? json.nextFieldName() : null;
          name != null && !name.equals("features");
          name = json.nextFieldName()) {
        json.nextToken();
        if (name.equals("ttl")) {
          return Duration.ofSeconds(
              Math.max(0, Math.min(LONGEST_TTL_SECONDS, json.getValueAsLong())));
        }
        json.skipChildren();
      }
    } catch (IOException noJson) {
      // If it is broken, that is told when it is read.
    }
    return Duration.ZERO;
  }

  /** The {@code data} of a small JSON file; or a missing node for any other file. */
  static JsonNode peek(Path file) {
    try (Reading reading = Reading.strict();
        InputStream bytes = Input.of(file, reading).unpacked().open()) {
      return JSON.readTree(bytes.readNBytes(MAX_DISCOVERY_BYTES)).path("data");
    } catch (IOException noJson) {
      return MissingNode.getInstance();
    }
  }

  /** The list within {@code data} that the first of these pointers leads to. */
  static ArrayNode listOf(Document document, String... pointers) {
    JsonNode data;
    try (Reading reading = Reading.strict()) {
      Input input = Input.of(document.file(), reading).unpacked();
      try (InputStream bytes = input.open()) {
        FileLimits.checkHeld(
            HEAP_PER_BYTE * bytes.transferTo(OutputStream.nullOutputStream()), "its records");
      }
      try (Reader text = new TextFile(input, ReadOptions.STRICT).skim()) {
        data = JSON.readTree(text).path("data");
      }
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(document.name() + ": " + Messages.describe(e), e);
    }
    return (ArrayNode)
        Stream.of(pointers)
            .map(data::at)
            .filter(JsonNode::isArray)
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        document.name() + ": it has no list data" + pointers[0].replace('/', '.')));
  }
}
