package io.scopecast.formats.table;

import static java.util.Objects.requireNonNullElse;

import com.google.common.base.Throwables;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Parses the next lines of a table on another thread, while the caller works on the last. */
final class ReadAhead {
  private static final int BLOCK_CHARS = 1 << 18;

  /** Some lines, and the failure that came after them. */
  private record Block(
      List<Table.Line> lines, boolean isLast, @Nullable RuntimeException failure) {}

  private ReadAhead() {}

  /**
   * Visits the lines in order, until the source gives null. The source is not in use once this has
   * ended.
   */
  static void forEach(Supplier<Table.@Nullable Line> source, Consumer<Table.Line> visitor) {
    Block block = read(source);
    while (!block.isLast()) {
      CompletableFuture<Block> next = CompletableFuture.supplyAsync(() -> read(source));
      try {
        block.lines().forEach(visitor);
      } finally {
        block = await(next);
      }
    }
    block.lines().forEach(visitor);
    if (block.failure() != null) {
      throw block.failure();
    }
  }

  private static Block await(CompletableFuture<Block> block) {
    try {
      return block.join();
    } catch (CompletionException e) {
      // A lack of memory must be told as that.
      Throwables.throwIfUnchecked(requireNonNullElse(e.getCause(), e));
      throw e;
    }
  }

  private static Block read(Supplier<Table.@Nullable Line> source) {
    List<Table.Line> lines = new ArrayList<>();
    try {
      for (long chars = 0; chars < BLOCK_CHARS; ) {
        Table.Line line = source.get();
        if (line == null) {
          return new Block(lines, true, null);
        }
        lines.add(line);
        chars += line.chars();
      }
      return new Block(lines, false, null);
    } catch (RuntimeException e) {
      return new Block(lines, true, e);
    }
  }
}
