package io.scopecast.serving;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.grpc.Context;
import io.scopecast.core.ScopecastException;
import io.scopecast.engine.protocol.LayerSet;
import io.scopecast.engine.protocol.UnknownLayer;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Whoever makes a call, as far as its token tells. */
public final class Caller {
  static final Context.Key<Caller> CURRENT = Context.key("scopecast caller");
  static final long FOR_EVER = Long.MAX_VALUE;

  private static final LayerSet NONE = new LayerSet(Set.of());

  static final Caller READER =
      new Caller(Map.of(Right.QUERY, LayerSet.ALL, Right.EXPORT, LayerSet.ALL), null, FOR_EVER);
  public static final Caller WRITER =
      new Caller(
          Map.of(Right.QUERY, LayerSet.ALL, Right.EXPORT, LayerSet.ALL, Right.WRITE, LayerSet.ALL),
          null,
          FOR_EVER);

  private final Map<Right, LayerSet> rights;
  private final @Nullable Allowance allowance;
  private final long expiresAtMillis;

  /** {@code allowance} is its subject's; null for a static token, which has no subject. */
  Caller(Map<Right, LayerSet> rights, @Nullable Allowance allowance, long expiresAtMillis) {
    this.rights = rights;
    this.allowance = allowance;
    this.expiresAtMillis = expiresAtMillis;
  }

  /** The caller of the gRPC call that is current. */
  public static Caller current() {
    return requireNonNull(CURRENT.get());
  }

  public LayerSet layers(Right right) {
    return rights.getOrDefault(right, NONE);
  }

  /** Throws {@code PERMISSION_DENIED} unless the caller has the right to the layer. */
  public void require(Right right, String layer) {
    requireSome(right);
    layers(right).require(right.verb(), layer);
  }

  /** The same, for a call that names no layer and keeps to those that the caller has. */
  public void requireSome(Right right) {
    if (layers(right).isEmpty()) {
      throw denied(
          equals(READER) ? "may read, and not write" : "may not " + right.verb() + " any layer");
    }
  }

  /** The same, for what concerns all layers at once, such as the metrics. */
  public void requireAll(Right... needed) {
    for (Right right : needed) {
      requireSome(right);
      if (!layers(right).isAll()) {
        throw denied("may not " + right.verb() + " every layer, which this needs");
      }
    }
  }

  /** The failure as this caller may be told it. */
  public ScopecastException censor(ScopecastException failure) {
    return layers(Right.QUERY).isAll() ? failure : UnknownLayer.withoutOthers(failure);
  }

  Allowance allowanceOr(Allowance ofConnection) {
    return requireNonNullElse(allowance, ofConnection);
  }

  boolean expires() {
    return expiresAtMillis != FOR_EVER;
  }

  long millisLeft() {
    return expiresAtMillis - System.currentTimeMillis();
  }

  private static ScopecastException denied(String why) {
    return new ScopecastException(ScopecastException.Code.PERMISSION_DENIED, "this token " + why);
  }
}
