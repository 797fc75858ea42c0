package io.scopecast.formats.input;

import io.scopecast.formats.reading.Messages;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;

/** Names the formats that are not read, and says how to turn each into one that is. */
public final class OtherFormats {
  private static final String CONVERT = "convert it with GDAL, as in: ogr2ogr converted.gpkg FILE";
  private static final String UNPACK = "unpack it, and name the file or folder that it holds";
  private static final String EXPORT =
      "it holds no features that can be read, so export them from the program that made it";

  /** What the first bytes look like, read as Latin-1. */
  private record Signature(Pattern start, String name, String advice) {
    Signature(String start, String name, String advice) {
      this(Pattern.compile(start, Pattern.DOTALL), name, advice);
    }
  }

  private static final List<Signature> SIGNATURES =
      List.of(
          new Signature(
              "\\xD0\\xCF\\x11\\xE0",
              "an old Excel workbook (.xls), or an Office file with a password",
              "save it as .xlsx without a password, or as CSV"),
          new Signature(
              "PAR1[\\x00-\\x1F]",
              "a Parquet file",
              CONVERT + " (this needs GDAL's Parquet driver)"),
          new Signature(
              "ARROW1\\x00", "an Arrow file", CONVERT + " (this needs GDAL's Arrow driver)"),
          new Signature("fgb[\\x00-\\x09]", "a FlatGeobuf file", CONVERT),
          new Signature("\\x00\\x00\\x00.\\n.OSMHeader", "OpenStreetMap data (.osm.pbf)", CONVERT),
          new Signature(
              "PMTiles[\\x00-\\x09]",
              "a set of map tiles (PMTiles)",
              "get the data from which they were made"),
          new Signature(
              ".{4}Standard (Jet|ACE) DB",
              "an Access database", "export its table as CSV or .xlsx"),
          new Signature(
              "AC10\\d\\d\\x00", "an AutoCAD drawing", "export it as a Shapefile or GeoPackage"),
          new Signature("\\s*0\\r?\\nSECTION\\r?\\n", "a DXF drawing", CONVERT),
          new Signature("(?i)!table\\s|version \\d+\\s+charset ", "a MapInfo file", CONVERT),
          new Signature("[\\x0C\\x0E].{7}\\.FIT", "a FIT activity", "export it as GPX"),
          new Signature(
              "\\$G[PNL][A-Z]{3},",
              "an NMEA log", "convert it with: gpsbabel -i nmea -f FILE -o gpx -F converted.gpx"),
          new Signature(
              "(PROJCS|GEOGCS|PROJCRS|GEOGCRS)\\[",
              "the coordinate system of a Shapefile",
              "name the .shp file"),
          new Signature(
              "[\\x03\\x30\\x83\\x8B].[\\x00-\\x0C][\\x00-\\x1F].{12}\\x00",
              "a dBASE table, such as a Shapefile has",
              "name the .shp file; or if there is none, " + CONVERT),
          new Signature("%PDF-", "a PDF document", EXPORT),
          new Signature("II[*+]\\x00|MM\\x00[*+]", "a TIFF image or raster", EXPORT),
          new Signature("\\x89PNG|\\xFF\\xD8\\xFF|GIF8[79]a", "an image", EXPORT),
          new Signature("\\x89HDF|CDF[\\x01\\x02]", "a NetCDF or HDF file", EXPORT),
          new Signature("7z\\xBC\\xAF", "a 7z archive", UNPACK),
          new Signature("Rar!\\x1A", "a RAR archive", UNPACK),
          new Signature("BZh\\d1AY", "packed with bzip2", UNPACK),
          new Signature("\\xFD7zXZ", "packed with xz", UNPACK),
          new Signature("\\x28\\xB5\\x2F\\xFD", "packed with Zstandard", UNPACK),
          new Signature("\\x1F\\x8B|PK\\x03\\x04", "an archive within an archive", UNPACK),
          new Signature(".{257}ustar", "a tar archive", UNPACK));

  private OtherFormats() {}

  /** Throws unless the bytes may be the start of text that is read. */
  public static void refuseUnlessText(byte[] head) {
    String start = new String(head, StandardCharsets.ISO_8859_1);
    for (Signature signature : SIGNATURES) {
      if (signature.start().matcher(start).lookingAt()) {
        throw refusal(signature.name(), signature.advice());
      }
    }
    if (isBinary(head)) {
      throw refusal("a binary file of an unknown format", "if it holds features, " + CONVERT);
    }
  }

  public static IllegalArgumentException ofXml(String root) {
    return switch (root.toLowerCase(Locale.ROOT)) {
      case "html" ->
          refusal(
              "a web page",
              "if it was downloaded, fetch the address of the raw file in place of the page about"
                  + " it");
      case "osm" -> refusal("OpenStreetMap XML", CONVERT);
      case "featurecollection" -> refusal("GML", CONVERT);
      case "workbook" -> refusal("an Excel 2003 XML workbook", "save it as .xlsx or CSV");
      case "trainingcenterdatabase" -> refusal("a TCX activity", "export it as GPX");
      default ->
          refusal(
              "XML that starts with <" + Messages.abbreviated(root) + ">, and neither GPX nor KML",
              "if it is GML or GeoRSS, " + CONVERT);
    };
  }

  public static IllegalArgumentException ofDatabase() {
    return refusal("a SQLite database, but no GeoPackage", "if it is SpatiaLite, " + CONVERT);
  }

  public static IllegalArgumentException ofJsonRows() {
    return refusal("a table in JSON whose rows are lists", "fetch or save it as CSV or GeoJSON");
  }

  public static IllegalArgumentException ofEsriJson() {
    return refusal("Esri JSON", "ask its service for f=geojson, or " + CONVERT);
  }

  public static IllegalArgumentException ofArchive(Archive archive) {
    List<String> names = archive.members().stream().map(Input::name).toList();
    if (names.stream().anyMatch(name -> name.endsWith(".gdbtable"))) {
      return refusal("an Esri file geodatabase", "unpack it, and " + CONVERT);
    }
    if (names.contains("content.xml")) {
      return refusal("an OpenDocument file", "save it as .xlsx or CSV");
    }
    if (names.contains("[Content_Types].xml")) {
      return refusal("an Office file, but no .xlsx workbook", "save its table as .xlsx or CSV");
    }
    return new IllegalArgumentException(
        names.isEmpty()
            ? "it holds no files"
            : "none of its files is in a format that is read; unpack it and name one, to see why: "
                + Messages.listed(names));
  }

  /** Text has hardly any control characters, whether it is in UTF-16 or has a byte for each. */
  private static boolean isBinary(byte[] head) {
    boolean isMarked = head.length > 1 && (head[0] & 0xFE) == 0xFE && (head[0] ^ head[1]) == 1;
    int[] zeros = new int[2];
    int controls = 0;
    for (int i = 0; i < head.length; i++) {
      zeros[i % 2] += head[i] == 0 ? 1 : 0;
      controls +=
          (head[i] > 0 && head[i] < ' ' && "\t\n\013\f\r\032\033\036".indexOf(head[i]) < 0) ? 1 : 0;
    }
    boolean isWide =
        Math.max(zeros[0], zeros[1]) > head.length / 8 + 8 * Math.min(zeros[0], zeros[1]);
    return !isMarked && !isWide && 100 * (controls + zeros[0] + zeros[1]) > head.length;
  }

  private static IllegalArgumentException refusal(String what, String advice) {
    return new IllegalArgumentException("it is " + what + ", which is not read; " + advice);
  }
}
