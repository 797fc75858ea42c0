package io.scopecast.sources.feed;

import static java.util.Objects.requireNonNullElse;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.formats.FeatureFile;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.OneWayList;
import io.scopecast.formats.reading.ReadOptions;
import io.scopecast.formats.reading.Reading;
import io.scopecast.sources.FollowOptions;
import io.scopecast.sources.HeldLayer;
import io.scopecast.sources.RetryPauses;
import io.scopecast.sources.Source;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A URL or a file that is polled. Each new version is imported whole, and the server commits only
 * what differs.
 */
public final class Feed implements Source {
  private static final Duration USUAL_PERIOD = Duration.ofSeconds(10);
  private static final Duration LONGEST_BACKOFF = Duration.ofMinutes(5);

  private final FollowOptions options;
  private final FeedOptions feed;
  private final @Nullable URI url;
  private final Web web;
  private final Path scratch;
  private final Document root;
  private @Nullable Gbfs gbfs;
  private List<String> links = List.of();
  private List<Document> linked = List.of();

  public Feed(String address, FollowOptions options, FeedOptions feed) throws IOException {
    if (address.matches("(?is)(?!https?:)[a-z][a-z0-9+.-]+://.*|(\\w+=\\S* +)+\\w+=.*")) {
      throw new IllegalArgumentException(
          "a source is an HTTP or HTTPS URL, a postgresql:// URL, or a file");
    }
    this.options = options;
    this.feed = feed;
    this.url = address.matches("(?is)https?://.*") ? Web.resolve(null, address) : null;
    this.web = new Web(url, feed.headers());
    this.scratch = Files.createTempDirectory("scopecast-feed");
    this.root =
        url == null
            ? new LocalDocument(Path.of(address))
            : new WebDocument(web, url, scratch.resolve("root"));
  }

  @Override
  public String name() {
    String part =
        feed.part() != null
            ? feed.part().name().toLowerCase(Locale.ROOT)
            : options.read().sourceLayer();
    return root.name() + (part == null ? "" : " (" + part + ")");
  }

  @Override
  public void follow(HeldLayer layer) throws IOException, InterruptedException {
    // After a failure, what was fetched may not have been written.
    for (boolean isFirst = true; ; isFirst = false) {
      long started = System.nanoTime();
      boolean changed = root.refresh() || isFirst;
      if (changed) {
        discover(layer);
      }
      for (Document document : linked) {
        changed |= document.refresh();
      }
      if (changed) {
        write(layer);
      }
      layer.confirm(layer.checkpoint(), started);
      Duration timeLeft = (linked.isEmpty() ? root : linked.get(linked.size() - 1)).timeLeft();
      layer.pause(
          Collections.max(
              List.of(
                  timeLeft,
                  requireNonNullElse(
                      options.every(), timeLeft.isZero() ? USUAL_PERIOD : Duration.ZERO))));
    }
  }

  @Override
  public Duration pauseAfter(int failures) {
    return Collections.max(
        List.of(
            web.quietTime(),
            new RetryPauses(requireNonNullElse(options.every(), USUAL_PERIOD), LONGEST_BACKOFF)
                .after(failures)));
  }

  @Override
  public boolean mayMendItself() {
    return true;
  }

  @Override
  public void remove(Consumer<String> onNote) {
    // Polling makes nothing at the source.
  }

  @Override
  public synchronized void close() throws IOException {
    if (Files.exists(scratch)) {
      MoreFiles.deleteRecursively(scratch, RecursiveDeleteOption.ALLOW_INSECURE);
    }
  }

  private void discover(HeldLayer layer) {
    gbfs = Gbfs.discovered(FeedJson.peek(root.file()), feed);
    if (gbfs == null && feed.part() != null) {
      throw new IllegalArgumentException(
          root.name() + ": it is not the discovery file of a GBFS system, which --gbfs needs");
    }
    List<String> found = gbfs == null ? List.of() : gbfs.links();
    if (!found.equals(links)) {
      linked =
          IntStream.range(0, found.size())
              .<Document>mapToObj(
                  i ->
                      new WebDocument(
                          web, Web.resolve(url, found.get(i)), scratch.resolve("link" + i)))
              .toList();
      links = found;
    }
    if (gbfs != null) {
      layer.noteOnce(gbfs.describe());
    }
  }

  private void write(HeldLayer layer) throws IOException {
    Path file = root.file();
    ReadOptions read = options.read();
    LayerKind kind = options.kind() != null ? options.kind() : layer.kind().orElse(null);
    if (gbfs != null) {
      Gbfs.Records records = gbfs.read(linked, layer::noteOnce);
      file = scratch.resolve("records");
      FeedJson.JSON.writeValue(file.toFile(), records.json());
      read =
          (read.idColumn() == null && records.idName() != null)
              ? read.withIdColumn(records.idName())
              : read;
      kind = (options.kind() != null || read.asPoints()) ? options.kind() : records.kind();
    }
    try (Reading reading = new Reading(read, () -> {})) {
      FeatureFile features = featuresOf(file, kind, reading);
      root.checkSteady();
      if (gbfs == null) {
        layer.noteOnce("Read " + root.name() + ": " + String.join("; ", reading.choices()) + ".");
      }
      layer.report(reading);
      PropertyChoice choice = new PropertyChoice(options.select(), feed.keepTimestamps());
      layer.write(
          new Edit.Import(
              options.layer(),
              features.kind(),
              new OneWayList<>(features.features(), features.features().size(), choice::apply)),
          UUID.randomUUID().toString());
      choice.notes().forEach(layer::noteOnce);
    }
  }

  private FeatureFile featuresOf(Path file, @Nullable LayerKind kind, Reading reading) {
    String name = linked.isEmpty() ? root.name() : linked.get(0).name();
    FeatureFile read;
    try {
      read = FeatureFile.stream(file, FeatureFile.Wanted.of(kind), reading);
    } catch (IllegalArgumentException e) {
      if (!(e.getCause() instanceof Reading.Empty)) {
        throw new IllegalArgumentException(Messages.describe(e).replace(file.toString(), name), e);
      }
      if (!feed.allowEmpty() || kind == null) {
        throw new IllegalArgumentException(
            name
                + ": it holds no features, which would empty the layer; if that may be right, give "
                + (feed.allowEmpty() ? "--kind" : "--allow-empty"),
            e);
      }
      return new FeatureFile(kind, List.of(), null);
    }
    if (read.kind() != LayerKind.POINTS && read.kind() != LayerKind.ZONES) {
      throw new IllegalArgumentException(name + ": only points and zones can be followed");
    }
    if (reading.seemsCutShort()) {
      throw new IllegalArgumentException(
          name + ": its last line lacks values, so it was probably cut short");
    }
    if (reading.unusable() > read.features().size()) {
      throw new IllegalArgumentException(
          name + ": most of its rows are unusable; " + reading.skips().get(0));
    }
    return read;
  }
}
