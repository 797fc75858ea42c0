package io.scopecast.core.internal.protocol;

import java.util.List;

/** The cell services that a client can reach. */
public interface CellDirectory {
  /** Where to begin, and to turn when a service fails. Never empty. */
  List<String> seeds();

  /**
   * The service at an address.
   *
   * @throws IllegalArgumentException if that is not an address
   */
  CellApi at(String address);

  /** Says that a service has fallen silent, so that its connection should not be used again. */
  default void abandon(String address) {}

  static CellDirectory of(CellApi only) {
    return new CellDirectory() {
      @Override
      public List<String> seeds() {
        return List.of("only");
      }

      @Override
      public CellApi at(String address) {
        return only;
      }
    };
  }
}
