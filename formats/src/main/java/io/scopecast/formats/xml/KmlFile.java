package io.scopecast.formats.xml;

import io.scopecast.core.feature.Value;
import io.scopecast.formats.input.TextFile;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Part;
import io.scopecast.formats.reading.Reading;
import io.scopecast.formats.reading.Row;
import io.scopecast.formats.reading.Rows;
import io.scopecast.formats.shape.Placement;
import io.scopecast.formats.table.PropertyColumns;
import io.scopecast.formats.table.TextColumn;
import java.io.IOException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import javax.xml.stream.XMLStreamException;
import org.jspecify.annotations.Nullable;

/**
 * The placemarks of a KML file. Its folders mostly just group one layer, so all are read unless one
 * is named.
 */
public record KmlFile(TextFile file) implements Part {
  private static final int MAX_FOLDERS_KEPT = 1_000;

  @Override
  public String name() {
    return "";
  }

  @Override
  public boolean hasFolders() {
    return true;
  }

  @Override
  public void read(Reading reading, boolean journeys, Rows rows) throws IOException {
    Walk walk = new Walk(reading, journeys, rows);
    XmlFile.read(file, reading, xml -> walk.visit(xml, new Folder(null)));
    String wanted = reading.options().sourceLayer();
    if (wanted != null && walk.placemarks == 0 && !walk.folders.isEmpty()) {
      throw new IllegalArgumentException(
          "it has no folder '"
              + wanted
              + "' with placemarks; it has "
              + Messages.listed(walk.folders));
    }
    if (walk.hasLink && walk.placemarks == 0) {
      throw new NoCoordinates(
          "it only links to data on the web; export it again with the data, and not as a network"
              + " link");
    }
    if (walk.hasLink) {
      reading.warn("its network links were not followed");
    }
    String idName = reading.options().idColumn();
    if (idName != null && rows.size() > 0 && !walk.columns.containsKey(idName)) {
      throw new IllegalArgumentException("no placemark has the property '" + idName + "'");
    }
    if (wanted == null && walk.folders.size() > 1) {
      reading.chose(
          "all of the folders "
              + Messages.listed(walk.folders)
              + ", of which --source-layer can pick one");
    }
    Map<String, Function<String, Value>> readers = new HashMap<>();
    walk.columns.forEach(
        (name, column) -> readers.put(name, column.settle(name, false, () -> false, reading)));
    readers.keySet().removeAll(walk.texts);
    rows.finishWith(row -> row.with(PropertyColumns.typed(row.properties(), readers)));
  }

  /** A folder or a document, whose name comes before its placemarks. */
  private static final class Folder {
    final @Nullable Folder parent;
    String name = "";

    Folder(@Nullable Folder parent) {
      this.parent = parent;
    }

    boolean isWithin(String wanted) {
      return name.equalsIgnoreCase(wanted) || (parent != null && parent.isWithin(wanted));
    }
  }

  private static final class Walk {
    final Set<String> folders = new LinkedHashSet<>();
    final Map<String, TextColumn> columns = new LinkedHashMap<>();

    /** The properties that are text whatever they spell. */
    final Set<String> texts = new HashSet<>(KmlPlacemark.TEXTS);

    long placemarks;
    boolean hasLink;

    private final Reading reading;
    private final Placement placement;
    private final boolean journeys;
    private final Rows rows;

    Walk(Reading reading, boolean journeys, Rows rows) {
      this.reading = reading;
      this.placement = new Placement(reading, null);
      this.journeys = journeys;
      this.rows = rows;
    }

    void visit(XmlFile xml, Folder folder) throws XMLStreamException {
      xml.endRecord();
      switch (xml.name()) {
        case "kml", "Schema" -> xml.forEachChild(child -> visit(child, folder));
        case "Document", "Folder" -> {
          Folder inner = new Folder(folder);
          xml.forEachChild(child -> visit(child, inner));
        }
        case "name" -> folder.name = xml.text();
        case "SimpleField" -> {
          if (xml.attribute("type").endsWith("string") && texts.size() < FileLimits.MAX_COLUMNS) {
            texts.add(xml.attribute("name"));
          }
        }
        case "NetworkLink" -> hasLink = true;
        case "Placemark" -> take(new KmlPlacemark(xml), folder);
        default -> {
          // Styles and overlays say nothing of features.
        }
      }
    }

    private void take(KmlPlacemark placemark, Folder folder) {
      if (!folder.name.isEmpty() && folders.size() < MAX_FOLDERS_KEPT) {
        folders.add(Messages.abbreviated(folder.name));
      }
      String wanted = reading.options().sourceLayer();
      if (wanted != null && !folder.isWithin(wanted)) {
        return;
      }
      long number = ++placemarks;
      reading.row(
          placemark.line(),
          () -> {
            for (Row row :
                (journeys && placemark.isTrack())
                    ? placemark.fixes(number)
                    : List.of(placemark.row(reading.options().idColumn()))) {
              Row placed = row.with(placement.place(row.shape()));
              row.properties()
                  .forEach(
                      (name, text) ->
                          columns
                              .computeIfAbsent(name, key -> new TextColumn())
                              .note(text.toString()));
              if (columns.size() > FileLimits.MAX_COLUMNS) {
                throw Messages.refusal(
                    "its placemarks have more than "
                        + FileLimits.MAX_COLUMNS
                        + " different properties");
              }
              rows.add(placed);
            }
          });
    }
  }
}
