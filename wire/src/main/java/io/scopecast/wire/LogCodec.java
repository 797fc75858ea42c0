package io.scopecast.wire;

import static java.util.stream.Collectors.toUnmodifiableList;

import com.google.protobuf.ByteString;
import io.scopecast.core.Version;
import io.scopecast.core.internal.report.BitSequences;
import io.scopecast.core.internal.report.Change;
import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.report.Cover;
import io.scopecast.core.internal.report.FeatureChange;
import io.scopecast.core.internal.report.Invalidation;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Versions and invalidations on the wire. */
public final class LogCodec {
  private LogCodec() {}

  public static io.scopecast.v1.Version encode(Version version) {
    return io.scopecast.v1.Version.newBuilder()
        .setEpoch(version.epoch())
        .setRevision(version.revision())
        .build();
  }

  public static io.scopecast.v1.Invalidation encode(Invalidation invalidation) {
    var message =
        io.scopecast.v1.Invalidation.newBuilder()
            .setRevision(invalidation.revision())
            .setSpan(invalidation.revision() - invalidation.from());
    if (invalidation instanceof ChangeList list) {
      list.changes().forEach(change -> message.addChanges(encodeChange(change, list.revision())));
    } else if (invalidation instanceof BitSequences bits) {
      var sequences = message.getBitSequencesBuilder().setFocus(bits.focus());
      for (BitSequences.Sequence sequence : bits.sequences()) {
        sequences
            .addSequencesBuilder()
            .setRevisionsAgo(bits.revision() - sequence.since())
            .setMarks(ByteString.copyFrom(sequence.marks().toByteArray()));
      }
    } else {
      message.setReset(true);
    }
    return message.build();
  }

  public static Version decode(io.scopecast.v1.Version version) {
    if (version.getRevision() < 0) {
      throw new IllegalArgumentException("revision must be below 2^63");
    }
    return new Version(version.getEpoch(), version.getRevision());
  }

  public static Invalidation decode(io.scopecast.v1.Invalidation message) {
    long revision = message.getRevision();
    if (message.hasBitSequences()) {
      return new BitSequences(
          revision,
          message.getBitSequences().getFocus(),
          message.getBitSequences().getSequencesList().stream()
              .map(
                  s ->
                      new BitSequences.Sequence(
                          revision - s.getRevisionsAgo(),
                          BitSet.valueOf(s.getMarks().toByteArray())))
              .collect(toUnmodifiableList()));
    }
    return message.getReset() ? new Invalidation.Reset(revision) : decodeList(message);
  }

  private static io.scopecast.v1.Change encodeChange(Change change, long revision) {
    var message =
        io.scopecast.v1.Change.newBuilder()
            .setLayerId(change.layerId())
            .setRevisionsAgo(revision - change.revision());
    if (!change.cover().equals(Cover.EVERYWHERE)) {
      change.cover().tiles().forEach(message::addTiles);
    }
    change.features().forEach(feature -> message.addFeatures(encodeFeature(feature)));
    return message.build();
  }

  private static io.scopecast.v1.FeatureChange encodeFeature(FeatureChange change) {
    var message = io.scopecast.v1.FeatureChange.newBuilder().setMoved(change.moved());
    change.cover().tiles().forEach(message::addTiles);
    if (change.before() != null) {
      message.setBefore(FeatureCodec.encode(change.before()));
    }
    if (change.after() != null) {
      message.setAfter(FeatureCodec.encode(change.after()));
    }
    return message.build();
  }

  private static FeatureChange decodeFeature(io.scopecast.v1.FeatureChange message) {
    return new FeatureChange(
        decodeTiles(message.getTilesList()),
        message.hasBefore() ? FeatureCodec.decode(message.getBefore()) : null,
        message.hasAfter() ? FeatureCodec.decode(message.getAfter()) : null,
        message.getMoved());
  }

  static Cover decodeTiles(List<Long> tiles) {
    return Cover.of(tiles.stream().mapToLong(Long::longValue));
  }

  public static ChangeList decodeList(io.scopecast.v1.Invalidation message) {
    long revision = message.getRevision();
    List<Change> changes = new ArrayList<>();
    for (var change : message.getChangesList()) {
      changes.add(
          new Change(
              change.getLayerId(),
              revision - change.getRevisionsAgo(),
              change.getTilesCount() == 0 ? Cover.EVERYWHERE : decodeTiles(change.getTilesList()),
              change.getFeaturesList().stream()
                  .map(LogCodec::decodeFeature)
                  .collect(toUnmodifiableList())));
    }
    return new ChangeList(revision - message.getSpan(), revision, changes);
  }
}
