package io.scopecast.client.internal.cache;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.answer.ScopedAnswer;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Question;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.CircleScope;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import io.scopecast.v1.SavedCache;
import io.scopecast.wire.LocationCodec;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.NoticeCodec;
import io.scopecast.wire.QueryCodec;
import io.scopecast.wire.QuestionCodec;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/** A cache as a {@code SavedCache} message, and back. */
final class CacheCodec {

  private CacheCodec() {}

  static SavedCache encode(CacheSnapshot contents, long nowMillis) {
    SavedCache.Builder saved =
        SavedCache.newBuilder()
            .setVersion(LogCodec.encode(contents.version()))
            .setSavedAtUnixMillis(nowMillis)
            .setVouchedAtUnixMillis(nowMillis - contents.ageNanos() / 1_000_000 - 1);
    contents
        .entries()
        .forEach(
            entry ->
                saved.addEntries(
                    entry instanceof Segment segment
                        ? encodeSegment(segment)
                        : encodeScoped((ScopedEntry) entry)));
    for (KnownCells.Known known : contents.cells()) {
      saved
          .addCellsBuilder()
          .setCell(NoticeCodec.encodeCell(known.cell()))
          .setLocation(LocationCodec.encode(known.location()));
    }
    return saved.build();
  }

  /** Throws {@code IllegalArgumentException} if the message is malformed. */
  static CacheSnapshot decode(SavedCache saved, long nowMillis) {
    // A wall clock that was set back must not make the cache younger than it was when it was saved.
    long ageMillis =
        Math.max(nowMillis, saved.getSavedAtUnixMillis()) - saved.getVouchedAtUnixMillis();
    return new CacheSnapshot(
        LogCodec.decode(saved.getVersion()),
        TimeUnit.MILLISECONDS.toNanos(ageMillis),
        saved.getEntriesList().stream().map(CacheCodec::decodeEntry).collect(toUnmodifiableList()),
        saved.getCellsList().stream()
            .map(
                known ->
                    new KnownCells.Known(
                        NoticeCodec.decodeCell(known.getCell(), known.getLocation().getCell()),
                        LocationCodec.decode(known.getLocation())))
            .collect(toUnmodifiableList()));
  }

  private static SavedCache.Entry.Builder encodeScoped(ScopedEntry entry) {
    SavedCache.Entry.Builder saved =
        SavedCache.Entry.newBuilder().setQuery(QuestionCodec.encode(entry.query()));
    ScopedAnswer answer = entry.answer;
    if (answer.scope() instanceof CircleScope circle) {
      saved.setRadiusMeters(circle.radius());
      answer = answer.withScope(new Scope.Spot(circle.center()));
    }
    return saved.setAnswer(
        QueryCodec.encode(answer, List.of()).setLayerId(entry.layerId).setDigest(entry.digest));
  }

  private static SavedCache.Entry.Builder encodeSegment(Segment segment) {
    Segment.Description held = segment.description;
    RangeFetch.Part part =
        new RangeFetch.Part(
            held.box(), held.filter(), held.excluding(), Set.of(), held.projection());
    ScopedAnswer answer =
        new ScopedAnswer(
            segment.features(), new Scope.Spot(segment.askedAt), Space.EARTH.extent(), null);
    return SavedCache.Entry.newBuilder()
        .setQuery(QuestionCodec.encode(new RangeFetch(held.layer(), List.of(part))))
        .setAnswer(QueryCodec.encode(answer, List.of()).setLayerId(segment.layerId));
  }

  private static CacheEntry decodeEntry(SavedCache.Entry saved) {
    int layerId = saved.getAnswer().getLayerId();
    ScopedAnswer answer = QueryCodec.decodeAnswer(saved.getAnswer(), List.of());
    Question question = QuestionCodec.decode(saved.getQuery());
    if (question instanceof RangeFetch fetch) {
      RangeFetch.Part part = fetch.parts().get(0);
      return new Segment(
          layerId,
          new Segment.Description(
              fetch.layer(), part.box(), part.filter(), part.excluding(), part.projection()),
          spot(answer),
          answer.features());
    }
    if (saved.getRadiusMeters() > 0) {
      answer =
          answer.withScope(new CircleScope(Space.EARTH, spot(answer), saved.getRadiusMeters()));
    }
    return new ScopedEntry(
        Space.EARTH, (Query) question, layerId, answer, saved.getAnswer().getDigest());
  }

  private static Position spot(ScopedAnswer answer) {
    if (answer.scope() instanceof Scope.Spot spot) {
      return spot.position();
    }
    throw new IllegalArgumentException("a circle or a segment lacks its position");
  }
}
