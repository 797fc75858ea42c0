package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.formats.gis.GeoPackage;
import io.scopecast.formats.gis.Shapefile;
import io.scopecast.formats.input.Archive;
import io.scopecast.formats.input.Input;
import io.scopecast.formats.input.OtherFormats;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.json.JsonFile;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.table.CsvFile;
import io.scopecast.formats.table.Workbook;
import io.scopecast.formats.xml.GpxFile;
import io.scopecast.formats.xml.KmlFile;
import io.scopecast.formats.xml.XmlFile;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Tells the formats of users' files by their contents, and not their names. */
final class Format {
  private static final List<String> MEMBER_EXTENSIONS =
      List.of(
          "shp",
          "gpkg",
          "kml",
          "gpx",
          "geojson",
          "geojsonl",
          "topojson",
          "json",
          "jsonl",
          "ndjson",
          "csv",
          "tsv",
          "txt");

  private static final List<String> PACKED_EXTENSIONS = List.of("xlsx", "kmz", "zip", "gz");

  /** Each archive within an archive is unpacked to be looked at, so only a few are. */
  private static final int MAX_PACKED_MEMBERS = 8;

  private Format() {}

  /** The layers, sheets or lists of a file or a folder; at least one. */
  static List<Parts.Named> partsOf(Path path, Reading reading) throws IOException {
    if (Files.isDirectory(path)) {
      return partsOf(Archive.ofFolder(path), reading, true);
    }
    return unpacked(Input.of(path, reading), reading, true);
  }

  private static List<Parts.Named> unpacked(Input packed, Reading reading, boolean isOutermost)
      throws IOException {
    Input input = packed.unpacked();
    if (!startsWith(input, "PK\003\004") && !startsWith(input, "PK\005\006")) {
      return named(partsOf(input, reading));
    }
    Path file = input.file(reading);
    Archive archive = Archive.ofZip(file, reading);
    return archive.member("xl/workbook.xml") != null
        ? named(Workbook.sheets(file, archive, reading))
        : partsOf(archive, reading, isOutermost);
  }

  private static List<Part> partsOf(Input input, Reading reading) throws IOException {
    if (startsWith(input, "\0\0\047\012")) {
      return List.of(
          new Shapefile(
              input.extension().equals("shx")
                  ? requireNonNullElse(input.withExtension("shp"), input)
                  : input));
    }
    if (startsWith(input, "SQLite format 3\0")) {
      return GeoPackage.layers(input.file(reading));
    }
    if (reading.options().encoding() == null
        || !reading.options().encoding().name().matches("(?i).*UTF-(16|32).*")) {
      OtherFormats.refuseUnlessText(input.head());
    }
    TextFile text = new TextFile(input, reading.options());
    // Stripping takes the record separator too, which Java counts as white space.
    String head = text.head().stripLeading();
    if (head.startsWith("{") || head.matches("(?s)\\[\\s*[{\\]].*")) {
      return new JsonFile(text).parts();
    }
    if (head.matches("(?s)\\[\\s*\\[.*")) {
      throw OtherFormats.ofJsonRows();
    }
    if (!head.startsWith("<")) {
      return List.of(new CsvFile(text, null));
    }
    String root = XmlFile.rootOf(head);
    return switch (root) {
      case "gpx" -> List.of(new GpxFile(text));
      case "kml", "Document", "Folder", "Placemark" -> List.of(new KmlFile(text));
      default -> throw OtherFormats.ofXml(root);
    };
  }

  /**
   * Within an archive, a member's name says whether it is worth a look, since there are notes and
   * styles too.
   */
  private static List<Parts.Named> partsOf(Archive archive, Reading reading, boolean isOutermost)
      throws IOException {
    boolean unpacks =
        isOutermost
            && archive.members().stream().filter(Format::isPacked).count() <= MAX_PACKED_MEMBERS;
    List<Input> members =
        archive.members().stream()
            .filter(member -> MEMBER_EXTENSIONS.contains(member.extension()) || isPacked(member))
            .toList();
    List<Input> stops = members.stream().filter(Format::isStopsOfGtfs).toList();
    List<Parts.Named> parts = new ArrayList<>();
    for (Input member : stops.isEmpty() ? members : stops) {
      try {
        List<Parts.Named> own;
        if (!stops.isEmpty()) {
          own = named(List.of(new CsvFile(new TextFile(member, reading.options()), "stop_id")));
        } else {
          own =
              (unpacks && isPacked(member))
                  ? unpacked(member, reading, false)
                  : named(partsOf(member, reading));
        }
        own.forEach(
            each ->
                parts.add(
                    new Parts.Named(
                        member.name() + (own.size() > 1 ? "/" + each.name() : ""), each.part())));
      } catch (IOException | IllegalArgumentException e) {
        // It may be only a note beside the data. If it is picked, it fails as it would have here.
        parts.add(new Parts.Named(member.name(), new Unreadable(member, e)));
      }
    }
    if (parts.isEmpty()) {
      throw OtherFormats.ofArchive(archive);
    }
    return parts;
  }

  private static List<Parts.Named> named(List<Part> parts) {
    return parts.stream().map(part -> new Parts.Named(part.name(), part)).toList();
  }

  /** A member of an archive that could not be opened. */
  private record Unreadable(Input member, Exception failure) implements Part {
    @Override
    public String name() {
      return "";
    }

    @Override
    public void read(Reading reading, boolean journeys, Rows rows) {
      String why = Messages.describe(failure);
      throw List.of("txt", "json").contains(member.extension())
          ? new NoCoordinates(why)
          : new IllegalArgumentException(why, failure);
    }
  }

  private static boolean isPacked(Input member) {
    return PACKED_EXTENSIONS.contains(member.extension());
  }

  private static boolean isStopsOfGtfs(Input member) {
    String folder = member.name().substring(0, member.name().lastIndexOf('/') + 1);
    return member.name().equalsIgnoreCase(folder + "stops.txt")
        && Stream.of("agency.txt", "routes.txt", "trips.txt", "stop_times.txt")
            .anyMatch(name -> member.beside().apply(folder + name) != null);
  }

  private static boolean startsWith(Input input, String magic) throws IOException {
    return new String(input.head(), StandardCharsets.ISO_8859_1).startsWith(magic);
  }
}
