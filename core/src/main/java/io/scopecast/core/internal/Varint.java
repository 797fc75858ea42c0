package io.scopecast.core.internal;

/** Measures numbers as Protocol Buffers writes them, so that the core can budget its messages. */
public final class Varint {
  private Varint() {}

  public static int bytes(long number) {
    return (70 - Long.numberOfLeadingZeros(number | 1)) / 7;
  }
}
