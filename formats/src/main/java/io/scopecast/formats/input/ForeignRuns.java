package io.scopecast.formats.input;

import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Samples a file's bytes beyond ASCII, each with its neighbours up to a space, a digit or a mark
 * such as a comma. No byte of a two-byte character is among those, so runs hold whole characters.
 */
final class ForeignRuns {
  private static final int BLOCK_BYTES = 1 << 16;
  private static final int MAX_RUNS = 2_000;
  private static final int MAX_RUN_BYTES = 4_096;
  private static final int MAX_SAMPLE_BYTES = 1 << 16;

  private final List<byte[]> runs = new ArrayList<>();
  private final byte[] run = new byte[MAX_RUN_BYTES];
  private long length;
  private boolean foreign;
  private int sampleBytes;

  private ForeignRuns() {}

  /** The first runs of a file, of which {@code head} has been read already. */
  static List<byte[]> of(byte[] head, InputStream rest) throws IOException {
    ForeignRuns sample = new ForeignRuns();
    sample.scan(head, head.length);
    byte[] block = new byte[BLOCK_BYTES];
    for (int count = 0; count >= 0 && !sample.isFull(); count = rest.read(block)) {
      sample.scan(block, count);
    }
    sample.endRun();
    return sample.runs;
  }

  private void scan(byte[] block, int count) {
    for (int i = foreign ? 0 : skipAscii(block, count); i < count; i++) {
      if (endsRun(block[i])) {
        endRun();
      } else {
        run[(int) Math.min(length++, MAX_RUN_BYTES - 1)] = block[i];
        foreign |= block[i] < 0;
      }
    }
  }

  /** Where the last run starts that has only ASCII before it. */
  private static int skipAscii(byte[] block, int count) {
    int at = 0;
    while (at < count && block[at] >= 0) {
      at++;
    }
    do {
      at--;
    } while (at > 0 && !endsRun(block[at]));
    return Math.max(0, at);
  }

  private static boolean endsRun(byte value) {
    return value >= 0 && value < '@';
  }

  private void endRun() {
    if (foreign && length <= MAX_RUN_BYTES && !isFull()) {
      runs.add(Arrays.copyOf(run, (int) length));
      sampleBytes += (int) length;
    }
    length = 0;
    foreign = false;
  }

  private boolean isFull() {
    return runs.size() >= MAX_RUNS || sampleBytes >= MAX_SAMPLE_BYTES;
  }
}
