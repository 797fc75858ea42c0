package io.scopecast.dataserver;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.grpc.Context;
import io.grpc.Status;
import io.grpc.stub.StreamObserver;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.quarkus.runtime.ShutdownEvent;
import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.LayerKind;
import io.scopecast.engine.data.MemoryStore;
import io.scopecast.engine.data.Replica;
import io.scopecast.engine.grid.S2Grid;
import io.scopecast.serving.Caller;
import io.scopecast.testkit.VirtualLoop;
import io.scopecast.v1.ImportLayerRequest;
import io.scopecast.v1.WriteResponse;
import io.scopecast.wire.AdminCodec;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class WriteLimitsTest {
  private final Replica replica =
      new Replica(
          S2Grid.DEFAULT,
          new MemoryStore(new Random(1)),
          new VirtualLoop(),
          Replica.Settings.DEFAULT);
  private final WriteQueue queue = new WriteQueue(replica, new SimpleMeterRegistry());
  private final List<Status.Code> outcomes = new CopyOnWriteArrayList<>();

  private final StreamObserver<WriteResponse> caller =
      new StreamObserver<>() {
        @Override
        public void onNext(WriteResponse response) {}

        @Override
        public void onError(Throwable failure) {
          outcomes.add(Status.fromThrowable(failure).getCode());
        }

        @Override
        public void onCompleted() {
          outcomes.add(Status.Code.OK);
        }
      };

  @Test
  void aFullQueueRefusesAtOnceAndAWriteWhoseCallerGaveUpIsSkipped() throws InterruptedException {
    CompletableFuture<Edit> first = new CompletableFuture<>();
    queue.submit(first::join, Caller.WRITER, new UploadBudget(0).claim(), caller);
    try (Context.CancellableContext call = Context.current().withCancellation()) {
      call.run(
          () ->
              IntStream.rangeClosed(0, WriteQueue.MAX_WAITING)
                  .forEach(
                      i ->
                          queue.submit(
                              () -> new Edit.DropLayer("a"),
                              Caller.WRITER,
                              new UploadBudget(0).claim(),
                              caller)));
    }
    assertThat(outcomes).containsExactly(Status.Code.RESOURCE_EXHAUSTED);
    first.complete(new Edit.CreateLayer("a", LayerKind.POINTS));
    queue.close(new ShutdownEvent());
    assertThat(Collections.frequency(outcomes, Status.Code.CANCELLED))
        .isEqualTo(WriteQueue.MAX_WAITING);
    assertThat(replica.layers()).hasSize(1);
  }

  @Test
  void anImportPastTheBudgetIsRefusedAndGivesItBack() throws InterruptedException {
    UploadBudget budget = new UploadBudget(12);
    Upload<ImportLayerRequest> upload =
        new Upload<>(GrowingEdit::ofImport, Caller.WRITER, queue, budget.claim(), caller);
    IntStream.range(0, 3)
        .forEach(
            i ->
                upload.onNext(
                    ImportLayerRequest.newBuilder()
                        .setLayer("a")
                        .setKind(AdminCodec.encode(LayerKind.POINTS))
                        .build()));
    upload.onCompleted();
    queue.close(new ShutdownEvent());
    assertThat(outcomes).containsExactly(Status.Code.RESOURCE_EXHAUSTED);
    assertThat(catchThrowable(() -> budget.claim().grow(12))).isNull();
    assertThat(replica.layers()).isEmpty();
  }

  @Test
  void anImportThatFallsSilentIsGivenUpAndGivesBackItsBudget() {
    UploadBudget budget = new UploadBudget(12);
    VirtualLoop loop = new VirtualLoop();
    Upload<ImportLayerRequest> upload =
        new Upload<>(GrowingEdit::ofImport, Caller.WRITER, queue, budget.claim(), caller);
    upload.supervise((delay, task) -> loop.schedule(delay.toNanos(), task));
    for (int i = 0; i < 2; i++) {
      loop.advance(Duration.ofSeconds(110));
      upload.onNext(
          ImportLayerRequest.newBuilder()
              .setLayer("a")
              .setKind(AdminCodec.encode(LayerKind.POINTS))
              .build());
    }
    loop.advance(Duration.ofSeconds(110));
    assertThat(outcomes).isEmpty();

    loop.advance(Duration.ofMinutes(2));

    assertThat(outcomes).containsExactly(Status.Code.DEADLINE_EXCEEDED);
    assertThat(catchThrowable(() -> budget.claim().grow(12))).isNull();
  }
}
