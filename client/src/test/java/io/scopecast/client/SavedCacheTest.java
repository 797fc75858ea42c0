package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static io.scopecast.core.Samples.sites;
import static io.scopecast.core.Samples.square;
import static org.assertj.core.api.Assertions.assertThat;

import io.scopecast.client.cache.Encodings;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import io.scopecast.engine.data.MemoryStore;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SavedCacheTest {

  @TempDir Path temp;

  private final Rig rig = new Rig();
  private final List<String> warnings = new ArrayList<>();

  private Path file() {
    return temp.resolve("state/cache.bin");
  }

  private Scopecast open(String encoding) {
    return open(Scopecast.builder(), encoding);
  }

  private Scopecast open(Scopecast.Builder builder, String encoding) {
    ClientListener listener =
        new ClientListener() {
          @Override
          public void onWarning(String message) {
            warnings.add(message);
          }
        };
    return builder
        .encoding(Encodings.named(encoding))
        .cacheFile(file())
        .listener(listener)
        .simulate(Space.EARTH, CellDirectory.of(rig), rig.loop, rig.random);
  }

  private Answer offline(Scopecast client, Query query, double lon, double lat) {
    client.moveTo(at(lon, lat));
    return rig.soon(client.askAsync(query, Freshness.OFFLINE));
  }

  @ParameterizedTest
  @ValueSource(strings = {"shared", "ac"})
  void aRestartOfflineAnswersWithItsAgeAndAReconnectKeepsWhatDidNotChange(String encoding) {
    rig.replica.apply(new Edit.Import("tolls", LayerKind.VALUES, List.of(square("a", 0, 0, 9))));
    Query range = Query.within("sites", 150_000);
    // A subscriber also saves the cells that it has been in, where its values hold too.
    Scopecast before = open(Scopecast.builder().broadcast(), encoding);
    rig.nearest(before, 2.1, 2);
    rig.nearest(before, 7, 7);
    List<Feature> around = rig.ask(before, range, at(7, 7)).features();
    rig.ask(before, Query.value("tolls"), at(7, 7));
    before.goOffline();
    rig.run(3_600_000);
    before.close();
    rig.put("new", 2.1, 2);

    Scopecast after = open(encoding);
    after.goOffline();
    Answer old = offline(after, Query.nearest("sites"), 2.1, 2);
    assertThat(id(old)).isEqualTo("2,2");
    assertThat(old.age()).isGreaterThanOrEqualTo(Duration.ofHours(1));
    assertThat(offline(after, range, 7, 7))
        .matches(Answer::isComplete)
        .extracting(Answer::features)
        .isEqualTo(around);
    assertThat(id(offline(after, Query.value("tolls"), 2.1, 2))).isEqualTo("a");
    assertThat(after.askAsync(Query.nearest("sites"), Freshness.bounded(Duration.ofDays(1))))
        .isNotDone();

    after.goOnline();
    assertThat(id(rig.nearest(after, 2.1, 2))).isEqualTo("new");
    assertThat(rig.nearest(after, 7, 7).fromCache()).isTrue();
    assertThat(rig.ask(after, range, at(7, 7)).fromCache()).isTrue();
    assertThat(warnings).isEmpty();
  }

  @Test
  void itIsSavedWithoutACloseAndDroppedByAnotherServer() {
    rig.nearest(open("shared"), 2, 2);
    rig.run(31_000);
    Rig other = new Rig();
    other.store.disk = new MemoryStore(new Random(99));
    other.run(1_000);
    other.replica.apply(new Edit.Import("sites", LayerKind.POINTS, sites(5, 5)));
    Scopecast client = other.client(Scopecast.builder().cacheFile(file()));
    assertThat(client.cacheBytes()).isPositive();
    client.moveTo(at(2, 2));
    CompletableFuture<Answer> answer = client.askAsync(Query.nearest("sites"));
    other.run(1_000);
    assertThat(id(other.soon(answer))).isEqualTo("s0");
  }

  @ParameterizedTest
  @CsvSource({"0,not a Scopecast cache", "11,does not know", "40,checksum", "-1,checksum"})
  void aDamagedFileIsSetAsideWithAWarning(int flippedByte, String cause) throws IOException {
    try (Scopecast client = open("shared")) {
      rig.nearest(client, 2, 2);
    }
    byte[] bytes = Files.readAllBytes(file());
    if (flippedByte < 0) {
      bytes = Arrays.copyOf(bytes, bytes.length / 2);
    } else {
      bytes[flippedByte] ^= 2;
    }
    Files.write(file(), bytes);
    assertThat(id(rig.nearest(open("shared"), 3, 3))).isEqualTo("3,3");
    assertThat(warnings).singleElement().asString().contains("cache.bin.damaged", cause);
    assertThat(file().resolveSibling("cache.bin.damaged")).hasBinaryContent(bytes);
  }
}
