package io.scopecast.client;

import static io.scopecast.client.Rig.id;
import static io.scopecast.core.Samples.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.scopecast.client.cache.EvictionPolicy;
import io.scopecast.client.internal.Callbacks;
import io.scopecast.client.internal.GuardedListener;
import io.scopecast.core.internal.protocol.CellDirectory;
import io.scopecast.core.query.Query;
import io.scopecast.core.space.Space;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The application's own code may throw or block, and the client carries on. */
class CallbacksTest {
  private static final Query NEAREST = Query.nearest("sites");

  private final Rig rig = new Rig();

  @Test
  void aCallReturnsThoughEveryMethodOfTheListenerThrows() {
    ClientListener throwing =
        (ClientListener)
            java.lang.reflect.Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {ClientListener.class},
                (proxy, method, arguments) -> {
                  throw new AssertionError("thrown on purpose in " + method.getName());
                });
    Scopecast client =
        Scopecast.builder()
            .listener(throwing)
            .simulate(Space.EARTH, CellDirectory.of(rig), rig.loop, rig.random);

    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("2,2");
    assertThat(id(client.nearest("sites"))).isEqualTo("2,2");
    rig.put("new", 2.3, 2);
    rig.passBound();
    assertThat(id(rig.nearest(client, 2.3, 2))).isEqualTo("new");
  }

  @Test
  void aCallFailsIfTheEvictionPolicyThrows() {
    EvictionPolicy throwing =
        answer -> {
          throw new IllegalStateException("thrown on purpose");
        };
    Scopecast client = rig.client(Scopecast.builder().policy(throwing).cacheBytes(1_500));

    assertThatThrownBy(
            () ->
                IntStream.range(0, 9)
                    .forEach(i -> rig.ask(client, Query.within("sites", 1_000), at(i, i))))
        .hasMessageContaining("thrown on purpose");
  }

  @Test
  void theGuardForwardsEveryMethodOfTheListener() {
    assertThat(
            Stream.of(GuardedListener.class.getDeclaredMethods()).map(method -> method.getName()))
        .containsAll(
            Stream.of(ClientListener.class.getMethods()).map(method -> method.getName()).toList());
  }

  @Test
  void aWatchGoesOnAfterItsListenerThrowsAnError() {
    List<String> heard = new ArrayList<>();
    Scopecast client = rig.client();
    client.watch(
        NEAREST,
        answer -> {
          heard.add(id(answer));
          throw new AssertionError("thrown on purpose");
        });
    rig.nearest(client, 1, 1);
    rig.nearest(client, 2, 2);

    assertThat(heard).containsExactly("1,1", "2,2");
  }

  @Test
  void watchesAndSavesRunOnTheApplicationsExecutor(@TempDir Path temp) {
    List<Runnable> tasks = new ArrayList<>();
    List<String> heard = new ArrayList<>();
    Scopecast client =
        rig.client(Scopecast.builder().executor(tasks::add).cacheFile(temp.resolve("cache")));
    client.moveTo(at(1, 1));
    client.watch(NEAREST, answer -> heard.add(id(answer)));
    rig.run(31_000);
    assertThat(heard).isEmpty();
    assertThat(temp.resolve("cache")).doesNotExist();

    tasks.forEach(Runnable::run);

    assertThat(heard).containsExactly("1,1");
    assertThat(temp.resolve("cache")).exists();
  }

  @Test
  void aCallbackThatTheExecutorRefusesStillRuns() throws Exception {
    CompletableFuture<Answer> heard = new CompletableFuture<>();
    Scopecast client =
        rig.client(
            Scopecast.builder()
                .executor(
                    task -> {
                      throw new RejectedExecutionException("shut down");
                    }));
    client.moveTo(at(1, 1));
    client.watch(NEAREST, heard::complete);
    rig.run(1);

    assertThat(id(heard.get(1, TimeUnit.MINUTES))).isEqualTo("1,1");
  }

  @Test
  void anExecutorThatRunsTasksAtOnceRunsThemOffTheCallersThread() throws Exception {
    CompletableFuture<Thread> ranOn = new CompletableFuture<>();

    Callbacks.through(Runnable::run, Callbacks.SHARED, new ClientListener() {})
        .execute(() -> ranOn.complete(Thread.currentThread()));

    assertThat(ranOn.get(1, TimeUnit.MINUTES).getName()).isEqualTo("scopecast-callbacks");
  }

  @Test
  void listenersThatBlockHoldUpNoOthersByDefault() throws Exception {
    CompletableFuture<String> released = new CompletableFuture<>();
    IntStream.range(0, 32).forEach(i -> Callbacks.SHARED.execute(released::join));
    Callbacks.SHARED.execute(() -> released.complete("ran"));

    assertThat(released.get(1, TimeUnit.MINUTES)).isEqualTo("ran");
  }
}
