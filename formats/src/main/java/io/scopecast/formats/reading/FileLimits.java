package io.scopecast.formats.reading;

import java.io.IOException;

/**
 * The bounds on what is read. Each is far above what real files have, and keeps a broken one from
 * taking the heap or the disk.
 */
public final class FileLimits {
  static final long MAX_BYTES = 4L << 30;

  /** An archive that unpacks to more than this may not be packed tighter than the ratio below. */
  private static final long FREE_UNPACKED_BYTES = 256 << 20;

  private static final int MAX_PACKING_RATIO = 250;

  public static final int MAX_MEMBERS = 10_000;
  public static final int MAX_COLUMNS = 4_096;
  static final int MAX_UNUSABLE_ROWS = 1_000_000;

  /** A record takes up to some 30 times its size while it is parsed. */
  private static final int HEAP_PER_RECORD_BYTE = 32;

  private static final int MAX_RECORD_BYTES = 128 << 20;

  public static final String MORE_HEAP = "give the command more heap, as with JAVA_OPTS=-Xmx4g";

  private FileLimits() {}

  public static long heap() {
    return Runtime.getRuntime().maxMemory();
  }

  /** For one line, feature or placemark, in characters or bytes. */
  public static int maxRecordSize() {
    return (int) Math.min(MAX_RECORD_BYTES, heap() / HEAP_PER_RECORD_BYTE);
  }

  public static IOException recordTooLarge() {
    return new IOException(
        "one line or feature of it is over the limit of %d MB%s"
            .formatted(
                maxRecordSize() >> 20,
                maxRecordSize() < MAX_RECORD_BYTES
                    ? "; if that is as it should be, " + MORE_HEAP
                    : ""));
  }

  /** For what has to be held whole. */
  public static void checkHeld(long bytes, String what) {
    if (bytes > heap() / 3) {
      throw Messages.refusal(
          "%s do not fit in the heap of %d MB; %s".formatted(what, heap() >> 20, MORE_HEAP));
    }
  }

  public static void checkSize(long bytes) throws IOException {
    if (bytes > MAX_BYTES || bytes < 0) {
      throw new IOException("it holds more than the limit of " + (MAX_BYTES >> 30) + " GB");
    }
  }

  public static void checkUnpacked(long packedBytes, long unpackedBytes) throws IOException {
    if (unpackedBytes > FREE_UNPACKED_BYTES && unpackedBytes / MAX_PACKING_RATIO > packedBytes) {
      throw new IOException(
          "it unpacks to over %d MB and %d times its size, which real data does not; if this does, unpack it first"
              .formatted(FREE_UNPACKED_BYTES >> 20, MAX_PACKING_RATIO));
    }
    checkSize(unpackedBytes);
  }
}
