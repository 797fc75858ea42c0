package io.scopecast.formats;

import static java.util.Objects.requireNonNull;

import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Rows;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * Opens a file, picks the one of its layers or sheets that is meant, and words what goes wrong with
 * it.
 */
final class Parts {
  /**
   * A part, under the name by which it is picked. Within an archive that starts with its file's.
   */
  record Named(String name, Part part) {}

  /** Reads the part. */
  interface Parser<T> {
    T parse(Part part) throws IOException;
  }

  private Parts() {}

  /**
   * {@code wanted} tells from a part's first rows whether it is of use. The first test that some
   * part passes counts.
   */
  static <T> T read(Path file, Reading reading, List<Predicate<Rows>> wanted, Parser<T> parser) {
    String member = "";
    try {
      List<Named> parts = Format.partsOf(file, reading);
      Named picked = pick(parts, reading, wanted);
      if (!picked.name().isEmpty()
          && (parts.size() > 1 || !picked.name().equals(picked.part().name()))) {
        member = "'" + Messages.abbreviated(picked.name()) + "': ";
        List<String> others =
            parts.stream().filter(part -> !part.equals(picked)).map(Named::name).toList();
        reading.chose(
            "took '"
                + Messages.abbreviated(picked.name())
                + "'"
                + (others.isEmpty()
                    ? ""
                    : ", and not " + Messages.listed(others) + ", which --source-layer can pick"));
      }
      return parser.parse(picked.part());
    } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
      throw new IllegalArgumentException(file + ": " + member + Messages.describe(e), e);
    } catch (OutOfMemoryError e) {
      throw new IllegalArgumentException(
          file + ": it does not fit in the heap; " + FileLimits.MORE_HEAP, e);
    }
  }

  static Rows rowsOf(Part part, Reading reading, boolean journeys) throws IOException {
    Rows rows = new Rows(reading);
    part.read(reading, journeys, rows);
    return rows;
  }

  private static Named pick(List<Named> parts, Reading reading, List<Predicate<Rows>> wanted) {
    String name = reading.options().sourceLayer();
    if (name != null) {
      return byName(parts, name);
    }
    if (parts.size() == 1) {
      return parts.get(0);
    }
    // A part that fails for a reason that an option may settle could be the one that is meant.
    Map<Named, Optional<Rows>> glanced = new LinkedHashMap<>();
    parts.forEach(part -> glance(part, reading, glanced));
    for (Predicate<Rows> test :
        Stream.concat(wanted.stream(), Stream.<Predicate<Rows>>of(rows -> true)).toList()) {
      List<Named> fitting =
          glanced.keySet().stream()
              .filter(part -> requireNonNull(glanced.get(part)).map(test::test).orElse(true))
              .toList();
      if (fitting.size() > 1) {
        throw new IllegalArgumentException(
            "it has several layers or sheets: "
                + Messages.listed(fitting.stream().map(Named::name).toList())
                + "; pick one with --source-layer");
      }
      if (fitting.size() == 1) {
        return fitting.get(0);
      }
    }
    return parts.get(0);
  }

  /**
   * Notes the part's first rows, or that they could not be read. One without coordinates is left
   * out.
   */
  private static void glance(Named named, Reading reading, Map<Named, Optional<Rows>> glanced) {
    try (Reading glance = reading.glance()) {
      Rows rows = new Rows(glance);
      try {
        named.part().read(glance, false, rows);
      } catch (Reading.SeenEnough enough) {
        // The rows so far are what a glance is for.
      }
      if (rows.size() > 0 || glance.skipped() > 0) {
        glanced.put(named, rows.size() > 0 ? Optional.of(rows) : Optional.empty());
      }
    } catch (Part.NoCoordinates notData) {
      // It is named among the others on the first line.
    } catch (IOException | UncheckedIOException | IllegalArgumentException toldIfPicked) {
      glanced.put(named, Optional.empty());
    }
  }

  /** Within an archive, the folders and the extension may be left out. */
  private static Named byName(List<Named> parts, String name) {
    List<Predicate<String>> matchers =
        List.of(
            name::equals,
            name::equalsIgnoreCase,
            full ->
                full.replaceFirst("(?s).*/", "")
                    .replaceFirst("\\.\\w+$", "")
                    .equalsIgnoreCase(name));
    for (Predicate<String> matches : matchers) {
      List<Named> found = parts.stream().filter(part -> matches.test(part.name())).toList();
      if (found.size() == 1) {
        return found.get(0);
      }
    }
    if (parts.size() == 1 && parts.get(0).part().hasFolders()) {
      return parts.get(0);
    }
    throw new IllegalArgumentException(
        parts.get(0).name().isEmpty()
            ? "it has no layers or sheets, so leave out --source-layer"
            : "it has no layer or sheet '"
                + name
                + "'; it has "
                + Messages.listed(parts.stream().map(Named::name).toList()));
  }
}
