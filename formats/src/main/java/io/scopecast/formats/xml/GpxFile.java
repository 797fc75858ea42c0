package io.scopecast.formats.xml;

import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Position;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.CoordinateText;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import javax.xml.stream.XMLStreamException;

/**
 * The waypoints of a GPX file, or the points of its tracks and routes: whichever is preferred if it
 * has both.
 */
public record GpxFile(TextFile file) implements Part {
  private static final Set<String> TEXTS =
      Set.of("name", "time", "cmt", "desc", "sym", "type", "ele");

  @Override
  public String name() {
    return "";
  }

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    boolean tracks = journeys;
    readPoints(reading, tracks, rows);
    if (rows.size() == 0) {
      tracks = !tracks;
      readPoints(reading, tracks, rows);
    }
    reading.chose(tracks ? "GPX track and route points" : "GPX waypoints");
  }

  private void readPoints(Reading reading, boolean tracks, Rows rows) throws IOException {
    XmlFile.read(file, reading, new Points(reading, tracks, rows)::visit);
  }

  private static final class Points {
    private final Reading reading;
    private final boolean wantsTracks;
    private final Rows rows;
    private int tracks;

    Points(Reading reading, boolean wantsTracks, Rows rows) {
      this.reading = reading;
      this.wantsTracks = wantsTracks;
      this.rows = rows;
    }

    void visit(XmlFile xml) throws XMLStreamException {
      xml.endRecord();
      String name = xml.name();
      tracks += (name.equals("trk") || name.equals("rte")) ? 1 : 0;
      if (wantsTracks ? (name.equals("trkpt") || name.equals("rtept")) : name.equals("wpt")) {
        readPoint(xml);
      } else {
        xml.forEachChild(this::visit);
      }
    }

    private void readPoint(XmlFile xml) throws XMLStreamException {
      long line = xml.line();
      double lon = CoordinateText.number(xml.attribute("lon"));
      double lat = CoordinateText.number(xml.attribute("lat"));
      Map<String, Value> properties = new LinkedHashMap<>();
      if (wantsTracks) {
        properties.put("track", Value.of(tracks));
      }
      xml.forEachChild(
          child -> {
            String name = child.name();
            if (TEXTS.contains(name)) {
              String text = child.text();
              double height = name.equals("ele") ? CoordinateText.number(text) : Double.NaN;
              properties.put(name, Double.isFinite(height) ? Value.of(height) : Value.of(text));
            }
          });
      reading.row(line, () -> rows.add(new Row(line, "", Position.ofLonLat(lon, lat), properties)));
    }
  }
}
