package io.scopecast.formats.input;

import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;

/** Tells how many bytes have been read so far, to something that may refuse more. */
final class MeteredStream extends FilterInputStream {
  interface Meter {
    void onTotal(long bytes) throws IOException;
  }

  private final Meter meter;
  private long total;

  MeteredStream(InputStream bytes, Meter meter) {
    super(bytes);
    this.meter = meter;
  }

  long total() {
    return total;
  }

  @Override
  public int read() throws IOException {
    int next = super.read();
    meter.onTotal(next < 0 ? total : ++total);
    return next;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    total += Math.max(0, count);
    meter.onTotal(total);
    return count;
  }
}
