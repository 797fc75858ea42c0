package io.scopecast.formats.table;

import io.scopecast.formats.reading.Messages;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

/** What the names of columns say of their contents. */
public final class ColumnNames {
  /**
   * Two columns whose names differ only in their words for the axes.
   *
   * @param isPlain whether they are nothing but those words
   */
  public record Pair(int lon, int lat, boolean isPlain) {}

  private static final List<String> LON =
      wordsOf(
          "longitude longitudine longitud längengrad laengengrad länge laenge lengtegraad längdgrad"
              + " lengdegrad længdegrad długość dlugosc délka hosszúság pituusaste boylam долгота"
              + " довгота 经度 經度 経度 경도 bujur long lon lng");
  private static final List<String> LAT =
      wordsOf(
          "latitude latitudine latitud breitengrad breite breedtegraad breddgrad breddegrad"
              + " szerokość szerokosc šířka szélesség leveysaste enlem широта 纬度 緯度 위도 lintang"
              + " lat");
  private static final List<String> EAST = wordsOf("x xcoord coordx easting east rechtswert");
  private static final List<String> NORTH = wordsOf("y ycoord coordy northing north hochwert");

  /** Words that may differ between the two names of a pair, as in "Lon (°E)" and "Lat (°N)". */
  private static final List<String> ASIDES = wordsOf("x y e w n s");

  private ColumnNames() {}

  /**
   * The index of the first of these names that is there, whatever its case and punctuation; or -1.
   */
  static int find(List<String> header, List<String> names) {
    List<String> plain = header.stream().map(ColumnNames::plain).toList();
    return names.stream()
        .mapToInt(name -> plain.indexOf(plain(name)))
        .filter(i -> i >= 0)
        .findFirst()
        .orElse(-1);
  }

  /** The first of the wanted names that is there, as the header spells it; or none. */
  public static List<String> present(List<String> header, List<String> wanted) {
    int index = find(header, wanted);
    return index < 0 ? List.of() : List.of(header.get(index));
  }

  /** Longitude and latitude columns. Those with plain names come first. */
  public static List<Pair> coordinatePairs(List<String> header) {
    return pairs(header, LON, LAT);
  }

  /** X and Y columns, which may hold anything. */
  static List<Pair> axisPairs(List<String> header) {
    return pairs(header, EAST, NORTH);
  }

  /** Whether the name is just a word for longitude or latitude. */
  public static boolean saysCoordinate(String name) {
    return LON.contains(plain(name)) || LAT.contains(plain(name));
  }

  /** Whether a column of pairs is named like {@code lon_lat}. */
  static boolean saysLonFirst(String name) {
    return plain(name).matches(".*((lon|lng).*lat.*|xy)");
  }

  /** Whether it is named like {@code lat_lon}, or as OpenDataSoft names such pairs. */
  static boolean saysLatFirst(String name) {
    return plain(name).matches(".*(lat.*(lon|lng).*|geopoint2d)");
  }

  /** Whether the name suits a column of "lat, lon". */
  static boolean saysPosition(String name) {
    return plain(name)
        .matches(".*(lat|coord|koord|geo|point|posi|loca|gps|standort|ubicac|коорд|xy).*");
  }

  private static List<Pair> pairs(List<String> header, List<String> first, List<String> second) {
    List<Pair> pairs = new ArrayList<>();
    List<Optional<String>> seconds =
        new ArrayList<>(header.stream().map(name -> rest(name, second)).toList());
    for (int lon = 0; lon < header.size(); lon++) {
      Optional<String> rest = rest(header.get(lon), first);
      int lat = rest.isEmpty() ? -1 : seconds.indexOf(rest);
      if (lat >= 0 && lat != lon) {
        pairs.add(new Pair(lon, lat, rest.orElseThrow().isEmpty()));
        // Of Latitude, Longitude, Lat and Long, the second longitude goes with the second latitude.
        seconds.set(lat, Optional.empty());
      }
    }
    pairs.sort(Comparator.comparing(pair -> !pair.isPlain()));
    return pairs;
  }

  /** What is left of a name without its word for an axis, if it has one. */
  private static Optional<String> rest(String name, List<String> axis) {
    List<String> words = new ArrayList<>(wordsOf(name));
    if (words.removeAll(axis)) {
      words.removeAll(ASIDES);
      return Optional.of(String.join("", words));
    }
    String joined = String.join("", words);
    return axis.stream()
        .filter(word -> word.length() > 1)
        .filter(word -> joined.startsWith(word) || joined.endsWith(word))
        .findFirst()
        .map(word -> joined.replace(word, ""));
  }

  private static String plain(String name) {
    return String.join("", wordsOf(name));
  }

  private static List<String> wordsOf(String name) {
    String bare = Normalizer.normalize(name, Normalizer.Form.NFKD).replaceAll("\\p{M}", "");
    return Pattern.compile("[^\\p{L}\\p{N}]+|(?<=\\p{Ll})(?=\\p{Lu})")
        .splitAsStream(bare)
        .filter(word -> !word.isEmpty())
        .map(word -> word.toLowerCase(Locale.ROOT))
        .toList();
  }

  /** The column of exactly this name, or else of this name in any letter case. */
  static int require(List<String> header, String name) {
    int column = header.contains(name) ? header.indexOf(name) : find(header, List.of(name));
    if (column < 0) {
      throw new IllegalArgumentException(
          "no column '" + name + "' among " + Messages.abbreviated(String.join(", ", header)));
    }
    return column;
  }
}
