package io.scopecast.formats.reading;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;

/**
 * Tells repeated names apart: a, a_2, a_3. It keeps a 64-bit hash of each, so millions fit in a
 * small heap. Two of five million names share a hash about once in a million files, and the second
 * then gets a suffix that it did not need.
 */
public final class UniqueNames {
  /** An open-addressed table, in which zero marks a free slot. */
  private long[] hashes = new long[16];

  private int[] claims = new int[16];
  private int size;

  public String claim(String name) {
    String unique = name;
    while (!add(hashOf(unique))) {
      unique = name + "_" + ++claims[slotOf(hashOf(name))];
    }
    return unique;
  }

  private boolean add(long hash) {
    int slot = slotOf(hash);
    if (hashes[slot] != 0) {
      return false;
    }
    hashes[slot] = hash;
    claims[slot] = 1;
    if (++size > hashes.length / 4 * 3) {
      grow();
    }
    return true;
  }

  private int slotOf(long hash) {
    int slot = (int) hash & (hashes.length - 1);
    while (hashes[slot] != 0 && hashes[slot] != hash) {
      slot = (slot + 1) & (hashes.length - 1);
    }
    return slot;
  }

  private void grow() {
    long[] oldHashes = hashes;
    int[] oldClaims = claims;
    hashes = new long[2 * oldHashes.length];
    claims = new int[hashes.length];
    for (int i = 0; i < oldHashes.length; i++) {
      if (oldHashes[i] != 0) {
        int slot = slotOf(oldHashes[i]);
        hashes[slot] = oldHashes[i];
        claims[slot] = oldClaims[i];
      }
    }
  }

  private static long hashOf(String name) {
    long hash = Hashing.farmHashFingerprint64().hashBytes(name.getBytes(UTF_8)).asLong();
    return hash == 0 ? 1 : hash;
  }
}
