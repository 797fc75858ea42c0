package io.scopecast.formats.reading;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.AccessDeniedException;
import java.nio.file.NoSuchFileException;
import java.util.Collection;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.zip.ZipException;

/** Words what is wrong with a file. No message quotes a parser's own options. */
public final class Messages {
  private static final int MAX_QUOTED_CHARS = 200;
  private static final int MAX_LISTED = 30;

  /** Where Jackson's messages turn from the text to Jackson itself. */
  private static final Pattern PARSER_ADVICE =
      Pattern.compile(
          "(?s)[:,;]?\\s*(enable `|\\(not recognized as one|\\((start marker|for \\w+ starting)"
              + " at|, from `|from `|at \\[Source|\\(consider enabling|JSON spec does not).*");

  private Messages() {}

  /** Users' text, fit to quote in a message. */
  public static String abbreviated(String text) {
    String start =
        text.length() <= MAX_QUOTED_CHARS ? text : text.substring(0, MAX_QUOTED_CHARS) + "…";
    return start.replaceAll("\\p{Cc}", "?");
  }

  public static String listed(Collection<String> names) {
    return names.stream()
            .limit(MAX_LISTED)
            .map(name -> "'" + abbreviated(name) + "'")
            .collect(Collectors.joining(", "))
        + (names.size() > MAX_LISTED ? " and " + (names.size() - MAX_LISTED) + " more" : "");
  }

  /** What refuses a whole file, and not just the row that is being read. */
  public static UncheckedIOException refusal(String why) {
    return new UncheckedIOException(new IOException(why));
  }

  public static String describe(Throwable failure) {
    if (failure instanceof UncheckedIOException unchecked) {
      return describe(requireNonNull(unchecked.getCause()));
    }
    if (failure instanceof NoSuchFileException) {
      return "no such file";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof CharacterCodingException) {
      return "part of it is in another encoding; name the right one with --encoding";
    }
    if (failure instanceof StreamConstraintsException) {
      return "its JSON is nested more than 1,000 deep, or has a name, a number or a text of"
          + " millions of characters";
    }
    if (failure instanceof JsonProcessingException json) {
      String line =
          json.getLocation() == null ? "" : "line " + json.getLocation().getLineNr() + ": ";
      return line
          + "not valid JSON: "
          + abbreviated(PARSER_ADVICE.matcher("" + json.getOriginalMessage()).replaceFirst(""));
    }
    if (failure instanceof EOFException) {
      return "it ends too soon, so it was probably cut short; fetch it again";
    }
    return (failure instanceof ZipException
            ? "it cannot be unpacked, since it is damaged, encrypted or not packed with deflate: "
            : "")
        + failure.getMessage();
  }
}
