package io.scopecast.client.internal.range;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toUnmodifiableList;

import io.scopecast.client.internal.Setup;
import io.scopecast.client.internal.cache.Advance;
import io.scopecast.client.internal.cache.CacheEntry;
import io.scopecast.client.internal.cache.ClientPosition;
import io.scopecast.client.internal.cache.Found;
import io.scopecast.client.internal.cache.Lookup;
import io.scopecast.client.internal.cache.ScopeCache;
import io.scopecast.client.internal.cache.Segment;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.feature.PropertyMap;
import io.scopecast.core.internal.protocol.QueryReply;
import io.scopecast.core.internal.protocol.QueryRequest;
import io.scopecast.core.internal.report.Interest;
import io.scopecast.core.query.Projection;
import io.scopecast.core.query.Query;
import io.scopecast.core.query.Range;
import io.scopecast.core.query.RangeFetch;
import io.scopecast.core.scope.Scope;
import io.scopecast.core.space.Box;
import io.scopecast.core.space.Position;
import io.scopecast.core.space.Space;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The lookup of a range query. Each page from a server becomes a segment in hand, and the query is
 * trimmed again until nothing remains. A page that an edit overtakes is simply fetched again.
 */
public final class RangeLookup implements Lookup {
  public static final int MAX_FEATURES = 250_000;

  /** A leftover smaller than this share of the query is dropped, which bounds fragmentation. */
  private static final double MIN_FRAGMENT_SHARE = 1 / 64.0;

  /** After this many replies, only segments that need no further request are used. */
  private static final int MAX_THRIFTY_ROUNDS = 2;

  private final Space space;
  private final ScopeCache cache;
  private final RangeMargins margins;
  private final Query.Within query;

  /** Bound once, so that a client that keeps moving still gets its answer. */
  private final Position center;

  private final List<Box> boxes;
  private final List<Segment> inHand = new ArrayList<>();
  private RangePlan plan;
  private List<Segment> amending = List.of();
  private int rounds;

  /** The boxes with the margin that was asked for. */
  private List<Box> fetchedBoxes;

  private List<Segment> lastReceived = List.of();

  /** Set once it has asked for no more than this call needs. Such pages must not be cached. */
  private boolean passing;

  public RangeLookup(
      Setup setup, ScopeCache cache, RangeMargins margins, Query.Within query, Position center) {
    this.margins = margins;

    this.space = setup.space();
    this.cache = cache;
    this.query = query;
    this.center = center;
    this.boxes = query.range().geometry().bind(space, center).unwrapped();
    this.fetchedBoxes = boxes;
    this.plan = new RangePlan(query, boxes);
  }

  @Override
  public boolean isAnswerable(ClientPosition here) {
    plan = planFor(boxes);
    return plan.isComplete();
  }

  private RangePlan planFor(List<Box> wanted) {
    RangePlan plan = new RangePlan(query, wanted);
    List<Segment> cached =
        wanted.stream()
            .flatMap(box -> cache.segments(query.layer(), box).stream())
            .distinct()
            .sorted(Comparator.comparingDouble(segment -> space.distance(center, segment.askedAt)))
            .collect(toUnmodifiableList());
    inHand.stream().filter(plan::isSufficient).forEach(segment -> plan.trim(segment, false));
    cached.stream()
        .filter(plan::isSufficient)
        .forEach(segment -> plan.trim(segment, inHand.isEmpty()));
    if (rounds <= MAX_THRIFTY_ROUNDS) {
      cached.stream()
          .filter(segment -> !plan.isSufficient(segment))
          .forEach(segment -> plan.trim(segment, true));
      inHand.stream()
          .filter(segment -> !plan.isSufficient(segment))
          .forEach(segment -> plan.trim(segment, false));
    }
    return plan;
  }

  @Override
  public boolean isFetched() {
    return rounds > 0 && plan.isComplete();
  }

  @Override
  public boolean hasPart() {
    return !plan.used().isEmpty();
  }

  @Override
  public Found take(long now) {
    List<Feature> features =
        plan.probe().stream()
            .filter(feature -> query.range().geometry().keeps(space, center, feature.position()))
            .map(feature -> Map.entry(space.distance(center, feature.position()), feature))
            .sorted(
                Map.Entry.<Double, Feature>comparingByKey()
                    .thenComparing(entry -> entry.getValue().id()))
            .map(entry -> query.projection().apply(entry.getValue()))
            .collect(toUnmodifiableList());
    plan.used().forEach(cache::touch);
    Segment first = plan.used().iterator().next();
    if (plan.isComplete() && !passing && (plan.used().size() > 1 || !first.isCached())) {
      RangePlan wider = fetchedBoxes.equals(boxes) ? plan : planFor(fetchedBoxes);
      RangePlan whole = wider.isComplete() ? wider : plan;
      (wider.isComplete() ? fetchedBoxes : boxes)
          .forEach(box -> coalesce(whole, first.layerId, box));
    }
    cache.onAccess(first, now);
    margins.onAnswer(query, features);
    return new Found(features, new Scope.Spot(center), center, plan.missing(), first, Map.of());
  }

  @Override
  public Ask ask(ClientPosition here, @Nullable Interest interest, boolean thrifty) {
    passing |= thrifty;
    double radius =
        passing && query.range() instanceof Range.Circle circle && here.position().equals(center)
            ? circle.radius()
            : 0;
    boolean hasMargin = !passing && lastReceived.isEmpty();
    fetchedBoxes = hasMargin ? margins.boxToFetch(query, center).unwrapped() : fetchedBoxes;
    if (!plan.isComplete()) {
      RangePlan widened = hasMargin && !fetchedBoxes.equals(boxes) ? planFor(fetchedBoxes) : plan;
      // Trimming saves features, but each piece of the remainder takes bytes to name.
      RangePlan rest = thrifty ? new RangePlan(query, boxes) : widened;
      amending = rest.toAmend();
      return new Ask(new RangeFetch(query.layer(), rest.parts()), null, false, radius);
    }
    amending = List.of();
    if (interest == null) {
      // The answer is whole but stale, and any reply will vouch for it, so ask for next to nothing.
      RangeFetch.Part spot =
          new RangeFetch.Part(Box.at(center), query.filter(), List.of(), Set.of(), Projection.of());
      return new Ask(new RangeFetch(query.layer(), List.of(spot)));
    }
    return new Ask(
        new RangeFetch(query.layer(), new RangePlan(query, fetchedBoxes).parts()),
        new QueryRequest.Check(0, plan.used().iterator().next().layerId),
        false,
        radius);
  }

  @Override
  public void accept(
      QueryRequest request, QueryReply reply, ClientPosition askedAt, Changes changes) {
    rounds++;
    lastReceived = new ArrayList<>();
    List<RangeFetch.Part> parts = ((RangeFetch) request.question()).parts();
    for (int i = 0; i < reply.pages().size(); i++) {
      RangeFetch.Page page = reply.pages().get(i);
      RangeFetch.Part part = parts.get(i);
      boolean amends = i < amending.size();
      Segment.Description description =
          new Segment.Description(
              query.layer(), page.box(), part.filter(), part.excluding(), part.projection());
      Segment segment =
          amends
              ? amended(amending.get(i), page, part)
              : new Segment(reply.layerId(), description, center, page.features());
      // An amendment joins two revisions, so nothing may have changed since the earlier one.
      long since = (amends ? requireNonNull(request.since()) : reply.version()).revision();
      lastReceived.add(segment);
      if (changes.after(since).stream().allMatch(advance -> advance.spares(space, segment))) {
        inHand.add(segment);
      }
    }
    if (inHand.stream().mapToInt(segment -> segment.features().size()).sum() > MAX_FEATURES) {
      throw new ScopecastException(
          ScopecastException.Code.RESOURCE_EXHAUSTED,
          "the range holds more than the limit of " + MAX_FEATURES + " features");
    }
  }

  @Override
  public void advance(Advance advance) {
    inHand.removeIf(segment -> !advance.spares(space, segment));
  }

  @Override
  public Stream<CacheEntry> dependencies() {
    return Stream.concat(inHand.stream(), lastReceived.stream());
  }

  private Segment amended(Segment lacking, RangeFetch.Page page, RangeFetch.Part part) {
    Map<String, Feature> known =
        lacking.features().stream().collect(Collectors.toMap(Feature::id, feature -> feature));
    List<Feature> features = new ArrayList<>();
    for (Feature more : page.features()) {
      PropertyMap held = PropertyMap.of(known.getOrDefault(more.id(), more));
      features.add(new Feature(more.id(), more.shape(), held.withAll(PropertyMap.of(more))));
    }
    Segment.Description was = lacking.description;
    return new Segment(
        lacking.layerId,
        new Segment.Description(
            was.layer(),
            page.box(),
            was.filter(),
            was.excluding(),
            Projections.union(was.projection(), part.projection())),
        center,
        features);
  }

  /** Caches the result as one segment, and cuts it out of those that have nothing more to offer. */
  private void coalesce(RangePlan plan, int layerId, Box box) {
    Segment.Description whole = plan.description(box);
    Segment result =
        new Segment(
            layerId,
            whole,
            center,
            plan.probe().stream()
                .filter(f -> box.contains(f.position()))
                .collect(toUnmodifiableList()));
    for (Segment old : cache.segments(query.layer(), box)) {
      if (old.description.filter().implies(whole.filter())
          && Projections.includes(whole.projection(), old.description.projection())) {
        double least = MIN_FRAGMENT_SHARE * Math.min(result.area(space), old.area(space));
        cache.split(
            old,
            Boxes.minus(old.box(), box).stream()
                .map(old::in)
                .filter(part -> part.area(space) > least)
                .collect(toUnmodifiableList()));
      }
    }
    cache.add(result);
  }
}
