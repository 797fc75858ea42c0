package io.scopecast.formats.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Messages;
import io.scopecast.formats.reading.Reading;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipException;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;

/**
 * The files in a zip or a folder. Members are read in place, so nothing is unpacked under its own
 * name.
 */
public final class Archive {
  private static final int MAX_FOLDER_DEPTH = 3;

  private final SortedMap<String, Input> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);

  private Archive() {}

  public static Archive ofZip(Path file, Reading reading) throws IOException {
    ZipFile zip = reading.closedAtEnd(open(file));
    checkCount(zip.size());
    Archive archive = new Archive();
    long unpacked = 0;
    for (ZipEntry entry : Collections.list(zip.entries())) {
      FileLimits.checkSize(entry.getSize());
      unpacked += entry.getSize();
      FileLimits.checkUnpacked(Files.size(file), unpacked);
      if (!entry.isDirectory()) {
        String name = entry.getName().replace('\\', '/');
        archive.add(
            new Input(
                name,
                null,
                () ->
                    new MeteredStream(
                        zip.getInputStream(entry), total -> checkStated(entry, total)),
                archive::member));
      }
    }
    return archive;
  }

  public static Archive ofFolder(Path folder) throws IOException {
    Archive archive = new Archive();
    try (Stream<Path> files = Files.walk(folder, MAX_FOLDER_DEPTH)) {
      files
          .filter(Files::isRegularFile)
          .limit(FileLimits.MAX_MEMBERS + 1L)
          .forEach(
              file ->
                  archive.add(
                      Input.ofFile(file, folder.relativize(file).toString().replace('\\', '/'))));
    }
    checkCount(archive.members.size());
    return archive;
  }

  /** In the order of their names. */
  public List<Input> members() {
    return List.copyOf(members.values());
  }

  public @Nullable Input member(String name) {
    return members.get(name);
  }

  /**
   * Old programs write names in a code page that the zip does not state. Latin-1 takes any bytes.
   */
  private static ZipFile open(Path file) throws IOException {
    try {
      return new ZipFile(file.toFile(), UTF_8);
    } catch (ZipException perhapsANameThatIsNoUtf8) {
      return new ZipFile(file.toFile(), StandardCharsets.ISO_8859_1);
    }
  }

  /** macOS adds a hidden twin of each file. */
  private void add(Input member) {
    if (!member.name().matches("(?s)(.*/)?(__MACOSX/|\\._).*")) {
      members.put(member.name(), member);
    }
  }

  private static void checkCount(int count) throws IOException {
    if (count > FileLimits.MAX_MEMBERS) {
      throw new IOException("it holds more than the limit of " + FileLimits.MAX_MEMBERS + " files");
    }
  }

  /** The limits were held against the stated sizes. */
  private static void checkStated(ZipEntry entry, long bytes) throws IOException {
    if (bytes > entry.getSize()) {
      throw new ZipException(
          "'" + Messages.abbreviated(entry.getName()) + "' is larger than the archive says");
    }
  }
}
