package io.scopecast.emulator.proof;

import io.scopecast.core.ScopecastException;
import io.scopecast.core.internal.protocol.Sink;
import io.scopecast.core.internal.time.Cancellable;
import io.scopecast.testkit.VirtualLoop;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.random.RandomGenerator;
import org.jspecify.annotations.Nullable;

/**
 * Calls between nodes. As with gRPC, one call's messages stay in order, and different calls' do
 * not. A call can be cut, stall, or fall silent for good.
 */
final class Network {
  private static final long MILLIS = 1_000_000;

  /** A stream stops being ready with this many messages on their way. */
  private static final int BUFFERED_MESSAGES = 3;

  private final VirtualLoop world;
  private final RandomGenerator random;
  private final List<Call<?>> open = new ArrayList<>();
  private boolean calm;

  Network(VirtualLoop world, RandomGenerator random) {
    this.world = world;
    this.random = random;
  }

  /** From now on, every message is quick. */
  void calmDown() {
    calm = true;
  }

  boolean isCalm() {
    return calm;
  }

  /**
   * Makes a call.
   *
   * @param unary whether the call ends with its first message
   * @param overWire gives a message as the caller receives it, or null if it is lost
   */
  <T> Cancellable call(
      Node caller,
      Node server,
      boolean unary,
      Function<Sink<T>, Cancellable> serve,
      Function<T, @Nullable T> overWire,
      Sink<T> sink) {
    Call<T> call = new Call<>(caller, server, unary, overWire, sink);
    open.add(call);
    world.schedule(delay(), () -> call.arrive(serve));
    return call;
  }

  /** Breaks a call at random; one time in three, without the caller's being told. */
  void cutOne() {
    if (!open.isEmpty()) {
      open.get(random.nextInt(open.size())).cut(random.nextInt(3) > 0);
    }
  }

  /** Holds up everything on one call, as a full buffer does. */
  void stallOne(long nanos) {
    if (!open.isEmpty()) {
      Call<?> call = open.get(random.nextInt(open.size()));
      call.lastArrival = Math.max(call.lastArrival, world.nanoTime() + nanos);
    }
  }

  void kill(Node node) {
    node.kill();
    boolean noticed = random.nextInt(4) > 0;
    List.copyOf(open).stream()
        .filter(c -> c.caller == node || c.server == node)
        .forEach(c -> c.cut(noticed));
  }

  private long delay() {
    int luck = calm ? 0 : random.nextInt(100);
    return random.nextLong(MILLIS, (luck < 75 ? 10 : luck < 96 ? 300 : 2_500) * MILLIS);
  }

  private final class Call<T> implements Sink<T>, Cancellable {
    final Node caller;
    final Node server;
    final boolean unary;
    final Function<T, @Nullable T> overWire;
    final Sink<T> sink;
    Cancellable served = Cancellable.NOTHING;
    long lastArrival;
    int onTheirWay;
    boolean over;

    Call(Node caller, Node server, boolean unary, Function<T, @Nullable T> overWire, Sink<T> sink) {
      this.caller = caller;
      this.server = server;
      this.unary = unary;
      this.overWire = overWire;
      this.sink = sink;
    }

    void arrive(Function<Sink<T>, Cancellable> serve) {
      if (!server.isAlive()) {
        cut(true);
      }
      server.execute(() -> served = over ? served : serve.apply(this));
    }

    @Override
    public void send(T message) {
      T received = over ? null : overWire.apply(message);
      if (received != null) {
        deliver(() -> sink.send(received));
      }
      if (unary) {
        end();
      }
    }

    @Override
    public void fail(ScopecastException failure) {
      if (!over) {
        deliver(() -> sink.fail(failure));
        end();
      }
    }

    @Override
    public boolean isReady() {
      return onTheirWay < BUFFERED_MESSAGES;
    }

    /** Messages that are on their way still arrive, as they may with gRPC. */
    @Override
    public void cancel() {
      if (!over) {
        end();
        server.schedule(delay(), () -> served.cancel());
      }
    }

    void cut(boolean noticed) {
      if (noticed && !over) {
        deliver(
            () -> sink.fail(new ScopecastException(ScopecastException.Code.UNAVAILABLE, "cut")));
      }
      cancel();
    }

    private void end() {
      over = true;
      open.remove(this);
    }

    private void deliver(Runnable delivery) {
      onTheirWay++;
      lastArrival = Math.max(lastArrival, world.nanoTime() + delay());
      world.schedule(
          lastArrival - world.nanoTime(),
          () ->
              caller.execute(
                  () -> {
                    onTheirWay--;
                    delivery.run();
                  }));
    }
  }
}
