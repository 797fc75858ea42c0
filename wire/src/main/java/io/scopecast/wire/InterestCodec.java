package io.scopecast.wire;

import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.internal.report.View;
import io.scopecast.v1.Selection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Interests on the wire. An instance stands for one end of a query stream, on which an interest is
 * spelled out only when it differs from the last. It is for one thread at a time.
 */
public final class InterestCodec {
  private static final int MAX_BYTES = 64 << 10;

  private @Nullable Interest last;

  public static io.scopecast.v1.Interest encode(Interest interest) {
    var message = io.scopecast.v1.Interest.newBuilder().setMaxBytes(interest.maxBytes());
    for (Interest.Part part : interest.parts()) {
      View view = part.view();
      var encoded = message.addPartsBuilder().setLayerId(view.layerId()).setUrgent(part.urgent());
      QuestionCodec.encode(view.filter(), view.projection()).ifPresent(encoded::setSelection);
      part.region().tiles().forEach(encoded::addTiles);
    }
    return message.build();
  }

  public static Interest decode(io.scopecast.v1.Interest message) {
    if (message.getSerializedSize() > MAX_BYTES) {
      throw new IllegalArgumentException("an interest takes at most " + MAX_BYTES + " bytes");
    }
    // Parts mostly share a view, and a server keeps an interest for each subscriber.
    Map<View, View> views = new HashMap<>();
    return new Interest(
        message.getPartsList().stream()
            .map(part -> decodePart(part, views))
            .collect(toUnmodifiableList()),
        Math.max(0, message.getMaxBytes()));
  }

  void write(@Nullable Interest interest, io.scopecast.v1.QueryRequest.Builder request) {
    if (interest != null && interest.equals(last)) {
      request.setSameInterest(true);
    } else if (interest != null) {
      last = interest;
      request.setInterest(encode(interest));
    }
  }

  public @Nullable Interest read(io.scopecast.v1.QueryRequest request) {
    if (request.hasInterest()) {
      // If it is malformed, later requests must not get the one before in its place.
      last = null;
      last = decode(request.getInterest());
    } else if (!request.getSameInterest()) {
      return null;
    } else if (last == null) {
      throw new IllegalArgumentException("same_interest needs an earlier interest in this call");
    }
    return last;
  }

  private static Interest.Part decodePart(
      io.scopecast.v1.Interest.Part part, Map<View, View> views) {
    Selection selection = part.getSelection();
    View view =
        new View(
            part.getLayerId(),
            QuestionCodec.filter(selection),
            QuestionCodec.projection(selection));
    return new Interest.Part(
        views.computeIfAbsent(view, first -> first),
        LogCodec.decodeTiles(part.getTilesList()),
        part.getUrgent());
  }
}
