package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static io.scopecast.core.Samples.square;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ChangeFileTest {
  private static final Feature DOCK =
      site("007", 1, 2)
          .with("bikes", Value.of(5))
          .with("zip", Value.of("00501"))
          .with("rating", Value.of(4.5))
          .with("open", Value.of(true));
  private static final Feature BARE = site("7", 3, 4);
  private static final List<Feature> LAYER = List.of(DOCK, BARE, square("park", 0, 0, 1));

  @TempDir Path temp;

  /** In the text, a slash ends a line. */
  private List<ChangeFile.Batch> read(String text, List<Feature> layer) throws IOException {
    return ChangeFile.read(
        Files.writeString(temp.resolve("in.csv"), text.replace('/', '\n')), layer);
  }

  private List<Feature> changed(String text) throws IOException {
    return read(text, LAYER).stream().flatMap(batch -> batch.features().stream()).toList();
  }

  private static ChangeFile.Batch batch(long second, Feature... features) {
    return new ChangeFile.Batch(Instant.ofEpochSecond(second), List.of(features));
  }

  @Test
  void sortsRowsIntoBatchesThatBuildOnEachOther() throws IOException {
    Feature emptied = DOCK.with("bikes", Value.of(0));
    assertThat(read("time,id,bikes,open/20,007,,false/10,007,0,/20,7,3,", LAYER))
        .containsExactly(
            batch(10, emptied),
            batch(20, emptied.with("open", Value.of(false)), BARE.with("bikes", Value.of(3))));
  }

  @Test
  void mergesTheRowsOfOneIdAndTime() throws IOException {
    assertThat(changed("time,id,bikes,open/10,007,1,false/1970-01-01T01:00:10+01:00,007,2,"))
        .containsExactly(DOCK.with("bikes", Value.of(2)).with("open", Value.of(false)));
  }

  @Test
  void givesValuesTheLayersNamesAndTypes() throws IOException {
    assertThat(changed("Time,ID,Bikes,zip,rating,fee/1,7,6.0,94110,4,2"))
        .containsExactly(
            BARE.with("bikes", Value.of(6))
                .with("zip", Value.of("94110"))
                .with("rating", Value.of(4.0))
                .with("fee", Value.of(2)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {"-5E-01|-0.5", "−0.5|-0.5", "1 234,5|1234.5", "1.234,5|1234.5", "1.234|1.234"})
  void readsNumbersAsSpreadsheetsWriteThem(String cell, double number) throws IOException {
    assertThat(changed("time;id;rating/1;7;" + cell))
        .containsExactly(BARE.with("rating", Value.of(number)));
  }

  @Test
  void takesAnyTypeThatTheLayerHasForAProperty() throws IOException {
    List<Feature> mixed = List.of(DOCK, BARE.with("bikes", Value.of("unknown")));
    assertThat(read("time,id,bikes/1,7,2/1,007,none", mixed))
        .containsExactly(
            batch(1, BARE.with("bikes", Value.of(2)), DOCK.with("bikes", Value.of("none"))));
  }

  @Test
  void movesAPointOnlyWhereItsCoordinatesAreFilled() throws IOException {
    Feature moved = BARE.withShape(at(5, 6));
    assertThat(changed("time,id,lat,lon,bikes/1,7,6,5,/2,7,,,1"))
        .containsExactly(moved, moved.with("bikes", Value.of(1)));
  }

  @Test
  void doesNotTakeTheLayersPropertiesForCoordinates() throws IOException {
    Feature onGrid = BARE.with("x", Value.of(1)).with("y", Value.of(1));
    assertThat(read("time,id,x,y/1,7,100,1", List.of(onGrid)))
        .containsExactly(batch(1, onGrid.with("x", Value.of(100))));
  }

  @Test
  void readsAGzippedSpreadsheet() throws IOException {
    Path file = temp.resolve("in.gz");
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
      out.write("Docks\r\nDatum;Zeit;id;rating;\r\n02.01.1970;0:01;7;3,5;\r\n".getBytes(UTF_16));
    }
    assertThat(ChangeFile.read(file, LAYER))
        .containsExactly(batch(86_460, BARE.with("rating", Value.of(3.5))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "''|the file is empty",
        "time,id,bikes|it holds no changes",
        "{}|changes must be a table",
        "id,bikes/7,1|line 1: no column 'time' among id, bikes",
        "/time,station,bikes/1,7,1|line 2: no column 'id'",
        "time,id/1,7|line 1: no column of properties or coordinates",
        "time,id,lon/1,7,5|line 1: no column for the coordinate that goes with 'lon'",
        "time,id,bikes,Bikes/1,7,1,2|line 1: two columns change 'bikes'",
        "time,id,bikes/1,7,1/2,07,1|line 3: the layer has no feature '07'",
        "time,id,bikes/1,,1|line 2: the id is empty",
        "time,id,bikes/noon,7,1|line 2: time must be like",
        "time,id,bikes/1,7,1.5|line 2: bikes must be a whole number",
        "time,id,bikes/1,7,1.000|line 2: bikes must be a whole number",
        "time;id;rating/1;7;1,234|line 2: rating must be a number",
        "time,id,open/1,7,yes|line 2: open must be true or false",
        "time,id,lon,lat/1,7,5,|line 2: lat must be a number",
        "time,id,lon,lat/1,7,5,91|line 2: lat must be between",
        "time,id,lon,lat/1,park,5,6|line 2: feature 'park' is not a point"
      })
  void namesTheFileTheLineAndTheCause(String text, String cause) {
    assertThatThrownBy(() -> read(text, LAYER))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining("in.csv: " + cause);
  }
}
