package io.scopecast.formats.crs;

import static java.util.stream.Collectors.joining;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Reads the projection of a {@code PROJCS}, in GDAL's names or in Esri's. */
final class WktProjection {
  private static final Map<String, String> METHODS =
      byAlias(
          """
          tmerc transversemercator gausskruger transversemercatorcomplex
          tmerc transversemercatorsouthorientated
          lcc lambertconformalconic lambertconformalconic1sp lambertconformalconic2sp
          lcc lambertconformalconic2spbelgium
          aea albers albersconicequalarea
          aeqd azimuthalequidistant
          bonne bonne
          cass cassini cassinisoldner
          cea cylindricalequalarea behrmann
          col_urban igacplanocartesiano
          eqc equidistantcylindrical equirectangular platecarree
          eck1 eckerti
          eck2 eckertii
          eck4 eckertiv
          eck5 eckertv
          eck6 eckertvi
          crast crasterparabolic
          gall gallstereographic
          gnom gnomonic
          ortho orthographic
          qua_aut quarticauthalic
          wag4 wagneriv
          wag5 wagnerv
          eqdc equidistantconic
          krovak krovak
          laea lambertazimuthalequalarea
          merc mercator mercator1sp mercator2sp
          webmerc mercatorauxiliarysphere popularvisualisationpseudomercator
          moll mollweide
          nzmg newzealandmapgrid
          omerc hotineobliquemercator hotineobliquemercatorazimuthnaturalorigin
          omerc hotineobliquemercatorazimuthcenter obliquemercator
          omerc rectifiedskeworthomorphiccenter rectifiedskeworthomorphicnaturalorigin
          poly polyconic
          robin robinson
          sinu sinusoidal
          somerc swissobliquecylindrical
          stere stereographic polarstereographic stereographicnorthpole stereographicsouthpole
          sterea obliquestereographic doublestereographic
          """);

  private static final Map<String, String> PARAMETERS =
      byAlias(
          """
          x_0 falseeasting
          y_0 falsenorthing
          h_0 height
          k scalefactor
          x_scale xscale
          y_scale yscale
          sphere_type auxiliaryspheretype
          lon_0 centralmeridian longitudeofcenter longitudeoforigin
          lat_0 latitudeoforigin latitudeofcenter centralparallel
          lat_1 standardparallel1 pseudostandardparallel1
          lat_2 standardparallel2
          alpha azimuth
          gamma rectifiedgridangle xyplanerotation
          """);

  /** Belgium's grid of 1972 is turned by 29.2985 seconds of arc; this is that as a longitude. */
  private static final double BELGIAN_DEGREES = 29.2985 / 3600 / 0.7716421928;

  private final WktNode system;
  private final String name;
  private final Map<String, Double> values = new HashMap<>();
  private String method;
  private String axes;

  private WktProjection(WktNode system) {
    String given = system.require("PROJECTION").name();
    this.system = system;
    this.name = plain(given);
    this.method = METHODS.getOrDefault(name, "");
    if (method.isEmpty()) {
      throw Projection.unsupported(WktNode.printable(given));
    }
    this.axes = name.endsWith("southorientated") ? "ws" : axesOf(system);
  }

  /** The units are those of the system's lengths and angles. */
  static Parameters of(WktNode system, double unitMeters, double unitDegrees) {
    WktProjection projection = new WktProjection(system);
    for (WktNode parameter : system.all("PARAMETER")) {
      String key = PARAMETERS.get(plain(parameter.name()));
      double value = parameter.number(1);
      if (key == null && value != 0) {
        throw new IllegalArgumentException(
            "its parameter " + WktNode.printable(parameter.name()) + " is not supported");
      }
      if (key != null) {
        boolean angle = key.matches("l.*|alpha|gamma");
        projection.values.put(
            key, value * (angle ? unitDegrees : key.endsWith("_0") ? unitMeters : 1));
      }
    }
    return projection.settled();
  }

  /** WKT gives one name to several variants, and one parameter several meanings. */
  private Parameters settled() {
    switch (method) {
      case "merc", "webmerc" -> settleMercator();
      case "cea", "eqc" -> rename("lat_1", "lat_ts");
      case "lcc" -> settleCone();
      case "stere" -> settlePole();
      case "omerc" -> settleObliqueMercator();
      case "krovak" -> settleKrovak();
      default -> {}
    }
    if (name.equals("behrmann")) {
      values.put("lat_ts", 30.0);
    }
    if (values.getOrDefault("k", 1.0) < 0) {
      // Esri's way to make the axes point west and south.
      values.compute("k", (key, scale) -> -scale);
      axes = "ws";
    }
    if (!(values.getOrDefault("k", 1.0) > 0)
        || values.entrySet().stream().anyMatch(WktProjection::isImpossible)) {
      throw new IllegalArgumentException("its projection's parameters are impossible");
    }
    return new Parameters(method, axes, values);
  }

  private static boolean isImpossible(Map.Entry<String, Double> parameter) {
    String key = parameter.getKey();
    double limit = key.startsWith("lat") ? 90.000001 : key.startsWith("lon") ? 360 : 1e9;
    return !(Math.abs(parameter.getValue()) <= limit);
  }

  private void settleMercator() {
    rename("lat_1", "lat_ts");
    if (value("lat_0") != 0) {
      rename("lat_0", "lat_ts");
    }
    if (value("sphere_type") != 0) {
      throw Projection.unsupported("Mercator on an unusual auxiliary sphere");
    }
    // Older programs write Web Mercator as a plain Mercator, and tell it only in these two ways.
    if (plain(system.name()).matches(".*(pseudomercator|webmercator|googlemaps|popularvisual).*")
        || system.all("EXTENSION").stream()
            .anyMatch(extension -> extension.values().toString().contains("nadgrids=@null"))) {
      method = "webmerc";
    }
  }

  private void settleCone() {
    values.putIfAbsent("lat_1", value("lat_0"));
    values.putIfAbsent("lat_0", value("lat_1"));
    if (name.endsWith("belgium")) {
      values.put("lon_0", value("lon_0") + BELGIAN_DEGREES);
    }
  }

  private void settlePole() {
    if (name.equals("stereographic")) {
      return;
    }
    double parallel = value(name.endsWith("pole") ? "lat_1" : "lat_0");
    values.remove("lat_1");
    values.put("lat_0", Math.copySign(90, parallel));
    if (Math.abs(parallel) < 90 - 1e-9) {
      values.put("lat_ts", parallel);
    }
  }

  private void settleObliqueMercator() {
    boolean fromCentre = name.endsWith("center") || name.equals("obliquemercator");
    if (fromCentre
        && Math.abs(value("alpha") - 90) < 1e-9
        && Math.abs(values.getOrDefault("gamma", 90.0) - 90) < 1e-9) {
      method = "somerc";
      return;
    }
    rename("lon_0", "lonc");
    if (!fromCentre) {
      values.put("no_uoff", 1.0);
    }
  }

  private void settleKrovak() {
    if (values.containsKey("x_scale")) {
      axes = value("x_scale") < 0 && value("gamma") != 0 ? "en" : "sw";
    }
  }

  private double value(String key) {
    return values.getOrDefault(key, 0.0);
  }

  private void rename(String from, String to) {
    Double value = values.remove(from);
    if (value != null) {
      values.put(to, value);
    }
  }

  /** Files hold east before north whatever the system says, but keep other directions' order. */
  private static String axesOf(WktNode system) {
    String initials =
        system.all("AXIS").stream()
            .filter(axis -> axis.values().size() > 1)
            .map(axis -> plain(axis.values().get(1)).replaceAll("(?<=.).", ""))
            .collect(joining());
    return initials.matches("sw|ws|wn|es") ? initials : "en";
  }

  private static String plain(String name) {
    return name.toLowerCase(Locale.ROOT).replaceAll("[^a-z0-9]", "");
  }

  /** From lines that each hold a name and then its aliases. */
  private static Map<String, String> byAlias(String lines) {
    Map<String, String> names = new HashMap<>();
    for (String line : lines.lines().toList()) {
      String[] words = line.split(" ", -1);
      for (int i = 1; i < words.length; i++) {
        names.put(words[i], words[0]);
      }
    }
    return names;
  }
}
