package io.scopecast.sources.postgres;

/**
 * Thrown where the log cannot bring the layer up to date, so that the table has to be loaded again.
 * Its message says why.
 */
final class Reload extends RuntimeException {
  private static final long serialVersionUID = 1;

  Reload(String why) {
    super(why);
  }
}
