package io.scopecast.serverwire;

import io.scopecast.core.internal.report.ChangeList;
import io.scopecast.core.internal.time.EventLoop;
import io.scopecast.engine.log.Lineage;
import io.scopecast.engine.protocol.LayerNames;
import io.scopecast.engine.protocol.LogUpdate;
import io.scopecast.v1.FollowResponse;
import io.scopecast.wire.LogCodec;
import io.scopecast.wire.Millis;
import java.util.HashMap;
import java.util.Map;

/** The change log on the wire, from a data server to a cell service. */
public final class FollowCodec {
  private FollowCodec() {}

  public static FollowResponse encode(LogUpdate update) {
    var message =
        FollowResponse.newBuilder()
            .setChanges(
                LogCodec.encode(new ChangeList(update.from(), update.revision(), update.changes())))
            .setNumberedAt(update.numberedAt())
            .setClockMillis(Millis.up(update.clockNanos()));
    Lineage lineage = update.lineage();
    if (lineage != null) {
      message.setLineage(
          io.scopecast.v1.Lineage.newBuilder()
              .setEpoch(lineage.epoch())
              .addAllAncestors(lineage.ancestors().stream().map(LogCodec::encode).toList()));
    }
    if (update.layers() != null) {
      var names = message.getLayersBuilder();
      update
          .layers()
          .byId()
          .forEach(
              (id, layer) ->
                  names.putById(
                      id,
                      io.scopecast.v1.LayerNames.Layer.newBuilder()
                          .setName(layer.name())
                          .setDistributionId(layer.distributionId())
                          .build()));
    }
    if (update.vouchedAtNanos() != EventLoop.NEVER) {
      message.setVouchedAtMillis(Millis.down(update.vouchedAtNanos()));
    }
    return message.build();
  }

  public static LogUpdate decode(FollowResponse message) {
    ChangeList list = LogCodec.decodeList(message.getChanges());
    var lineage = message.getLineage();
    return new LogUpdate(
        message.hasLineage()
            ? new Lineage(
                lineage.getEpoch(),
                lineage.getAncestorsList().stream().map(LogCodec::decode).toList())
            : null,
        list.from(),
        list.revision(),
        list.changes(),
        message.getNumberedAt(),
        message.hasLayers() ? decode(message.getLayers()) : null,
        Millis.toNanos(message.getClockMillis()),
        message.hasVouchedAtMillis()
            ? Millis.toNanos(message.getVouchedAtMillis())
            : EventLoop.NEVER);
  }

  private static LayerNames decode(io.scopecast.v1.LayerNames names) {
    Map<Integer, LayerNames.Layer> byId = new HashMap<>();
    names
        .getByIdMap()
        .forEach(
            (id, layer) ->
                byId.put(id, new LayerNames.Layer(layer.getName(), layer.getDistributionId())));
    return new LayerNames(byId);
  }
}
