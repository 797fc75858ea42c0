package io.scopecast.sources.feed;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.net.http.HttpResponse.BodySubscriber;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.Flow;
import org.jspecify.annotations.Nullable;

/** Writes a reply's body to a file, and gives up on one that is too large. */
final class LimitedBody implements BodySubscriber<Path> {
  private final BodySubscriber<Path> toFile;
  private final long limit;
  private Flow.@Nullable Subscription subscription;
  private long bytes;

  LimitedBody(Path file, long limit) {
    this.toFile =
        HttpResponse.BodySubscribers.ofFile(
            file,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.TRUNCATE_EXISTING);
    this.limit = limit;
  }

  @Override
  public CompletionStage<Path> getBody() {
    return toFile.getBody();
  }

  @Override
  public void onSubscribe(Flow.Subscription given) {
    subscription = given;
    toFile.onSubscribe(given);
  }

  @Override
  public void onNext(List<ByteBuffer> parts) {
    bytes += parts.stream().mapToLong(ByteBuffer::remaining).sum();
    if (bytes <= limit) {
      toFile.onNext(parts);
    } else {
      toFile.onError(new IOException("the reply is over the limit of " + (limit >> 20) + " MB"));
      requireNonNull(subscription).cancel();
    }
  }

  @Override
  public void onError(Throwable failure) {
    toFile.onError(failure);
  }

  @Override
  public void onComplete() {
    toFile.onComplete();
  }
}
