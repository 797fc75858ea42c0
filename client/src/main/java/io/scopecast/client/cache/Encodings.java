package io.scopecast.client.cache;

import io.scopecast.core.internal.geometry.InscribedCircle;
import io.scopecast.core.scope.Scope;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The scope encodings that come with the library, by name. */
public final class Encodings {
  private static final Map<String, ScopeEncoding> BY_NAME = new LinkedHashMap<>();

  /** The default: whole polygons, each stored and sent once however many answers have it. */
  public static final ScopeEncoding SHARED = register("shared", new SharedPolygons());

  /** Polygonal Endpoints: each answer has its whole polygon. */
  public static final ScopeEncoding PE = register("pe", ScopeEncoding.Arrival::scope);

  /** Approximate Circle: the largest circle within the polygon. */
  public static final ScopeEncoding AC =
      register("ac", a -> orSpot(new InscribedCircle(a.space(), a.scope()).largest(), a));

  /** Caching-Efficiency-Based: the circle or simpler polygon with the most area for its bytes. */
  public static final ScopeEncoding CEB = register("ceb", new CachingEfficiency());

  /** The semantic circle: the largest circle around where the query was asked. */
  public static final ScopeEncoding SEMANTIC_CIRCLE =
      register(
          "circle", a -> orSpot(new InscribedCircle(a.space(), a.scope()).around(a.position()), a));

  /** A traditional cache, which reuses an answer only at the very same position. */
  public static final ScopeEncoding POINT = register("point", a -> new Scope.Spot(a.position()));

  private Encodings() {}

  public static List<String> names() {
    return List.copyOf(BY_NAME.keySet());
  }

  /** Throws {@code IllegalArgumentException}, with the names that there are, for any other. */
  public static ScopeEncoding named(String name) {
    return Names.lookUp("scope encoding", BY_NAME, name);
  }

  private static Scope orSpot(@Nullable Scope circle, ScopeEncoding.Arrival arrival) {
    return circle != null ? circle : new Scope.Spot(arrival.position());
  }

  private static ScopeEncoding register(String name, ScopeEncoding encoding) {
    BY_NAME.put(name, encoding);
    return encoding;
  }
}
