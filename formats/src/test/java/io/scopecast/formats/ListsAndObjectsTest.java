package io.scopecast.formats;

import static io.scopecast.core.Samples.site;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.Value;
import io.scopecast.core.query.Filter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ListsAndObjectsTest {
  @Test
  void geoJsonTellsListsAndObjectsFromStringsThatLookLikeThem(@TempDir Path temp)
      throws IOException {
    String shop =
        """
        {"type": "Feature", "geometry": {"type": "Point", "coordinates": [10, 50]}, "properties":
         {"note": null, "pay": ["card", "cash"], "fake": "[1]", "hours": {"open": 8}}}
        """;
    Feature read = FeatureFile.read(Files.writeString(temp.resolve("in"), shop)).features().get(0);
    assertThat(read.properties()).containsEntry("pay", Value.of("[\"card\",\"cash\"]"));
    assertThat(read.properties().keySet().stream().map(read::asSent))
        .containsExactly(List.of("card", "cash"), "[1]", Map.of("open", 8L));
    assertThat(Filter.parse("pay contains card and hours.open<9").matches(read)).isTrue();
  }

  @Test
  void theCoresScannerReadsDamagedJsonAsJacksonDoes() {
    ObjectMapper jackson =
        new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(DeserializationFeature.USE_LONG_FOR_INTS);
    String sound = "{\"a\":[10,-0.5e+1,true,null,{}],\"b\\u00e9\\n\": {\"c\":[[],false]}}";
    String symbols = "{}[]\",:\\ \n01-+.eu";
    Random random = new Random(1);
    int accepted = 0;
    for (int i = 0; i < 5_000; i++) {
      StringBuilder damaged = new StringBuilder(sound);
      for (int cuts = 1 + random.nextInt(2); cuts > 0; cuts--) {
        int at = random.nextInt(damaged.length());
        int symbol = random.nextInt(symbols.length());
        damaged.replace(
            at, at + random.nextInt(3), symbols.substring(symbol, symbol + random.nextInt(2)));
      }
      String text = damaged.toString();
      try {
        Object expected = jackson.readValue(text, Object.class);
        assertThat(site("a", 0, 0).withJson("p", text).asSent("p")).as(text).isEqualTo(expected);
        accepted++;
      } catch (JsonProcessingException refused) {
        assertThatIllegalArgumentException()
            .as(text)
            .isThrownBy(() -> site("a", 0, 0).withJson("p", text));
      }
    }
    assertThat(accepted).isBetween(500, 4_500);
  }
}
