package io.scopecast.testkit;

import java.util.Random;
import java.util.random.RandomGenerator;

/** A simulation's generator as a {@link Random}, which the client takes since Android has it. */
public final class BorrowedRandom extends Random {
  private static final long serialVersionUID = 1;

  private final transient RandomGenerator source;

  public BorrowedRandom(RandomGenerator source) {
    super(0);
    this.source = source;
  }

  @Override
  protected int next(int bits) {
    return source.nextInt() >>> (Integer.SIZE - bits);
  }

  @Override
  public int nextInt(int bound) {
    return source.nextInt(bound);
  }

  @Override
  public long nextLong() {
    return source.nextLong();
  }
}
