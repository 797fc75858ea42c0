package io.scopecast.formats;

import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.site;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.space.Area;
import io.scopecast.core.space.Fix;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KmlTest extends UserFiles {
  private static final String KML =
      """
      <?xml version='1.0'?><kml xmlns='http://www.opengis.net/kml/2.2'><Document><name>Town</name>
      <Folder><name>Shops</name>
        <Placemark id='a'><name> Bakery </name><Style><name>red</name></Style>
          <ExtendedData><Data name='tables'><displayName>T</displayName><value>4</value></Data></ExtendedData>
          <Point><coordinates> 1, 2, 30 </coordinates></Point></Placemark></Folder>
      <Folder><name>Parks</name>
        <Placemark><name><![CDATA[Oak & Elm]]></name><MultiGeometry><Point><coordinates>1,1</coordinates></Point><Polygon>
          <innerBoundaryIs><LinearRing><coordinates>1,1 2,1 2,2 1,2 1,1</coordinates></LinearRing></innerBoundaryIs>
          <outerBoundaryIs><LinearRing><coordinates>0,0,0 4,0,0
            4,4,0 0,4,0</coordinates></LinearRing></outerBoundaryIs></Polygon></MultiGeometry></Placemark></Folder>
      </Document></kml>
      """;

  @Test
  void aKmzGivesItsPointsOrItsPolygons() throws IOException {
    Path kmz = zip("doc.kml", KML, "files/icon.png", new byte[] {1});

    assertThat(read(kmz, LayerKind.POINTS))
        .containsExactly(
            site("a", 1, 2).with("name", Value.of("Bakery")).with("tables", Value.of(4)));
    Feature park = read(kmz, LayerKind.ZONES).get(0);
    assertThat(park.properties()).containsEntry("name", Value.of("Oak & Elm"));
    assertThat(((Area) park.shape()).geometry().getArea()).isEqualTo(15);
  }

  @Test
  void aKmzMayLinkToItsOwnMember() throws IOException {
    Path kmz =
        zip(
            "doc.kml",
            "<kml><NetworkLink><Link><href>layers/a.kml</href></Link></NetworkLink></kml>",
            "layers/a.kml",
            KML);

    assertThat(read(kmz, LayerKind.POINTS)).extracting(Feature::id).containsExactly("a");
  }

  @Test
  void aFolderCanBePicked() throws IOException {
    pick("shops");
    assertThat(read(text(KML))).extracting(Feature::id).containsExactly("a");
    pick("inns");
    assertRefused(text(KML), "no folder 'inns'", "'Shops', 'Parks'");
  }

  @Test
  void aTrackIsAJourney() throws IOException {
    Path track =
        text(
            "<kml><Placemark><gx:Track><when>1970-01-01T00:00:05Z</when><gx:coord>3 4"
                + " 0</gx:coord></gx:Track></Placemark></kml>");

    assertThat(Trace.readAll(track).get(0).fixes())
        .containsExactly(new Fix(at(3, 4), Instant.ofEpochSecond(5)));
  }

  @Test
  void aLinkToTheWebIsNotFollowed() throws IOException {
    assertRefused(
        text("<kml><NetworkLink><Link><href>data.kml</href></Link></NetworkLink></kml>"),
        "only links to data");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "<kml><Placemark><name>&x;</name><Point><coordinates>1,2</coordinates></Point></Placemark></kml>",
        "<gpx><wpt lon='1' lat='2'><name>&x;</name></wpt></gpx>"
      })
  void noOutsideEntityIsLoaded(String body) throws IOException {
    Path other = file("other.txt", "private".getBytes(UTF_8));
    Path file = text("<!DOCTYPE a [<!ENTITY x SYSTEM '" + other.toUri() + "'>]>" + body);

    assertThatIllegalArgumentException()
        .isThrownBy(() -> read(file))
        .withMessageContaining("not valid XML")
        .withMessageNotContaining("private");
  }
}
