package io.scopecast.formats.input;

import io.scopecast.formats.reading.FileLimits;
import java.io.FilterReader;
import java.io.IOException;
import java.io.Reader;

/** Text in which no record may be endless. Its parser says where each one ends. */
public final class RecordReader extends FilterReader {
  private final int limit = FileLimits.maxRecordSize();
  private long sinceRecord;

  public RecordReader(Reader text) {
    super(text);
  }

  public void endRecord() {
    sinceRecord = 0;
  }

  @Override
  public int read(char[] into, int offset, int length) throws IOException {
    int count = super.read(into, offset, length);
    sinceRecord += Math.max(0, count);
    if (sinceRecord > limit) {
      throw FileLimits.recordTooLarge();
    }
    return count;
  }
}
