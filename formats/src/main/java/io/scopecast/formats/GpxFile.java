package io.scopecast.formats;

import static java.util.Objects.requireNonNullElse;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Position;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The waypoints of a GPX file, and the points of its tracks and routes. */
final class GpxFile {
  private static final Set<String> POINTS = Set.of("wpt", "trkpt", "rtept");
  private static final Set<String> TEXTS =
      Set.of("name", "time", "cmt", "desc", "sym", "type", "ele");

  private final List<Row> waypoints = new ArrayList<>();
  private final List<Row> trackPoints = new ArrayList<>();
  private final Reading reading;
  private int tracks;

  private GpxFile(Reading reading) {
    this.reading = reading;
  }

  /** Waypoints or track points, whichever is preferred if the file has both. */
  static List<Row> read(Reader text, Reading reading, boolean preferTracks) {
    GpxFile file = new GpxFile(reading);
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    // An entity could read another file, or expand without bound.
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    try {
      file.parse(factory.createXMLStreamReader(text));
    } catch (XMLStreamException e) {
      throw new IllegalArgumentException(
          "not valid XML: " + String.valueOf(e.getMessage()).replace('\n', ' '), e);
    }
    boolean tracks = file.waypoints.isEmpty() || (preferTracks && !file.trackPoints.isEmpty());
    reading.chose(tracks ? "GPX track and route points" : "GPX waypoints");
    List<Row> rows = tracks ? file.trackPoints : file.waypoints;
    rows.forEach(row -> reading.include(row.shape()));
    return rows;
  }

  private void parse(XMLStreamReader xml) throws XMLStreamException {
    boolean isRoot = true;
    while (xml.hasNext()) {
      if (xml.next() == XMLStreamConstants.START_ELEMENT) {
        String name = xml.getLocalName();
        if (isRoot && !name.equals("gpx")) {
          throw new IllegalArgumentException("it is XML, but <" + name + "> and not GPX");
        }
        isRoot = false;
        if (name.equals("trk") || name.equals("rte")) {
          tracks++;
        } else if (POINTS.contains(name)) {
          readPoint(xml);
        }
      }
    }
  }

  private void readPoint(XMLStreamReader xml) throws XMLStreamException {
    long line = xml.getLocation().getLineNumber();
    boolean isWaypoint = xml.getLocalName().equals("wpt");
    double lon = CoordinateText.number(requireNonNullElse(xml.getAttributeValue(null, "lon"), ""));
    double lat = CoordinateText.number(requireNonNullElse(xml.getAttributeValue(null, "lat"), ""));
    Map<String, Value> properties = new LinkedHashMap<>();
    if (!isWaypoint) {
      properties.put("track", Value.of(tracks));
    }
    for (int depth = 1; depth > 0; ) {
      int event = xml.next();
      if (event == XMLStreamConstants.START_ELEMENT
          && depth == 1
          && TEXTS.contains(xml.getLocalName())) {
        String name = xml.getLocalName();
        String text = xml.getElementText().strip();
        double height = name.equals("ele") ? CoordinateText.number(text) : Double.NaN;
        properties.put(name, Double.isNaN(height) ? Value.of(text) : Value.of(height));
      } else if (event == XMLStreamConstants.START_ELEMENT) {
        depth++;
      } else if (event == XMLStreamConstants.END_ELEMENT) {
        depth--;
      }
    }
    List<Row> rows = isWaypoint ? waypoints : trackPoints;
    reading.row(line, () -> rows.add(new Row(line, "", Position.ofLonLat(lon, lat), properties)));
  }
}
