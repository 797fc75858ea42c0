package io.scopecast.client.internal;

import io.scopecast.client.Answer;
import io.scopecast.client.ClientListener;
import io.scopecast.client.MissCause;
import io.scopecast.client.Scopecast;
import io.scopecast.core.ScopecastException;
import io.scopecast.core.query.Query;
import io.scopecast.core.scope.LocationScheme;
import java.util.logging.Level;
import java.util.logging.Logger;

/** Keeps what an application's listener throws from breaking off the client's own work. */
public record GuardedListener(ClientListener listener) implements ClientListener {
  @Override
  public void onAnswer(Query query, Answer answer, long nanos) {
    guard(() -> listener.onAnswer(query, answer, nanos));
  }

  @Override
  public void onMiss(Query query, MissCause cause) {
    guard(() -> listener.onMiss(query, cause));
  }

  @Override
  public void onRequest(Query query) {
    guard(() -> listener.onRequest(query));
  }

  @Override
  public void onCheck(Query query) {
    guard(() -> listener.onCheck(query));
  }

  @Override
  public void onRefetch(Query query, boolean needless) {
    guard(() -> listener.onRefetch(query, needless));
  }

  @Override
  public void onSubscribe() {
    guard(listener::onSubscribe);
  }

  @Override
  public void onInvalidated(int answers) {
    guard(() -> listener.onInvalidated(answers));
  }

  @Override
  public void onReset() {
    guard(listener::onReset);
  }

  @Override
  public void onHandoff() {
    guard(listener::onHandoff);
  }

  @Override
  public void onCrossing(Query query, int handoffs) {
    guard(() -> listener.onCrossing(query, handoffs));
  }

  @Override
  public void onScopeCrossing(Query query, boolean inHand) {
    guard(() -> listener.onScopeCrossing(query, inHand));
  }

  @Override
  public void onWarning(String message) {
    guard(() -> listener.onWarning(message));
  }

  @Override
  public void onCellScope(LocationScheme scheme) {
    guard(() -> listener.onCellScope(scheme));
  }

  @Override
  public void onDisconnect(ScopecastException cause) {
    guard(() -> listener.onDisconnect(cause));
  }

  @Override
  public void onBytesSent(long bytes) {
    guard(() -> listener.onBytesSent(bytes));
  }

  @Override
  public void onBytesReceived(long bytes) {
    guard(() -> listener.onBytesReceived(bytes));
  }

  private static void guard(Runnable call) {
    try {
      call.run();
    } catch (RuntimeException | Error e) {
      Logger.getLogger(Scopecast.class.getName())
          .log(Level.SEVERE, "A client's listener failed", e);
    }
  }
}
