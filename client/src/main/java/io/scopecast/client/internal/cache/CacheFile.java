package io.scopecast.client.internal.cache;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.hash.Hashing;
import com.google.protobuf.InvalidProtocolBufferException;
import io.scopecast.client.ClientListener;
import io.scopecast.v1.SavedCache;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.Buffer;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.Optional;

/** A cache on disk, in the format that {@code saved_cache.proto} describes. */
final class CacheFile {
  private static final byte[] MAGIC = "SCOPECCH".getBytes(UTF_8);
  private static final int FORMAT_VERSION = 1;
  private static final int HEADER_BYTES = MAGIC.length + Integer.BYTES;
  private static final int MAX_BYTES = 1 << 30;

  private final Path path;
  private final ClientListener listener;

  CacheFile(Path path, ClientListener listener) {
    this.path = path.toAbsolutePath();
    this.listener = listener;
  }

  /**
   * Empty if there is no file yet, or it is damaged; a damaged one is set aside, with a warning.
   */
  Optional<CacheSnapshot> read() {
    try {
      if (!Files.exists(path)) {
        return Optional.empty();
      }
      if (Files.size(path) > MAX_BYTES) {
        throw new IllegalArgumentException("it is too large to be a cache");
      }
      return Optional.of(
          CacheCodec.decode(unwrap(Files.readAllBytes(path)), System.currentTimeMillis()));
    } catch (IllegalArgumentException | InvalidProtocolBufferException damage) {
      setAside(damage);
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException("cannot read the cache file " + path, e);
    }
  }

  /** Replaces the file in one step, so that a power cut leaves either the old or the new. */
  void write(CacheSnapshot contents) throws IOException {
    byte[] message = CacheCodec.encode(contents, System.currentTimeMillis()).toByteArray();
    ByteBuffer bytes =
        ByteBuffer.allocate(HEADER_BYTES + message.length + Integer.BYTES)
            .put(MAGIC)
            .putInt(FORMAT_VERSION)
            .put(message);
    bytes.putInt(checksum(bytes.array()));
    // Android 8 has only Buffer's flip.
    ((Buffer) bytes).flip();
    Files.createDirectories(requireNonNull(path.getParent()));
    // A cache tells where its owner has been, and temporary files are private to their owner.
    // With one name for all drafts, those that power cuts leave behind do not pile up.
    Path draft =
        Files.move(
            Files.createTempFile(path.getParent(), "scopecast", null),
            path.resolveSibling(path.getFileName() + ".draft"),
            StandardCopyOption.REPLACE_EXISTING);
    try {
      try (FileChannel file = FileChannel.open(draft, StandardOpenOption.WRITE)) {
        while (bytes.hasRemaining()) {
          file.write(bytes);
        }
        file.force(true);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }

  private static SavedCache unwrap(byte[] bytes) throws InvalidProtocolBufferException {
    int end = bytes.length - Integer.BYTES;
    if (end < HEADER_BYTES || !Arrays.equals(Arrays.copyOf(bytes, MAGIC.length), MAGIC)) {
      throw new IllegalArgumentException("it is not a Scopecast cache");
    }
    int version = ByteBuffer.wrap(bytes).getInt(MAGIC.length);
    if (version != FORMAT_VERSION) {
      throw new IllegalArgumentException(
          "it is in format " + version + ", which this release does not know");
    }
    if (ByteBuffer.wrap(bytes).getInt(end) != checksum(bytes)) {
      throw new IllegalArgumentException("its checksum is wrong");
    }
    return SavedCache.parser().parseFrom(bytes, HEADER_BYTES, end - HEADER_BYTES);
  }

  private static int checksum(byte[] file) {
    return Hashing.crc32c().hashBytes(file, 0, file.length - Integer.BYTES).asInt();
  }

  private void setAside(Exception damage) {
    Path aside = path.resolveSibling(path.getFileName() + ".damaged");
    try {
      Files.move(path, aside, StandardCopyOption.REPLACE_EXISTING);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot set aside the damaged cache file " + path, e);
    }
    listener.onWarning(
        "The cache file was set aside as " + aside + ", because " + damage.getMessage());
  }
}
