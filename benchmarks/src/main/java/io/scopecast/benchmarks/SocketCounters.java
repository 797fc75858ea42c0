package io.scopecast.benchmarks;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What the kernel has counted on the connections to a port, as {@code ss} of iproute2 shows it. */
record SocketCounters(Scratch scratch, String serverAddress) {
  private static final Pattern LOCAL_PORT = Pattern.compile("^\\S+\\s+\\S+\\s+\\S+:(\\d+)\\s");
  private static final Pattern COUNTER =
      Pattern.compile("\\b(bytes_sent|bytes_received|segs_out|segs_in):(\\d+)");

  /**
   * For each connection, by the client's port: its payload both ways, with each segment's headers.
   */
  Map<Integer, Long> read() throws IOException, InterruptedException {
    String port = serverAddress.substring(serverAddress.lastIndexOf(':'));
    Map<Integer, Long> bytes = new HashMap<>();
    for (String line :
        scratch
            .run(List.of("ss", "-tinHO", "state", "established", "dport", "=", port))
            .lines()
            .toList()) {
      Matcher local = LOCAL_PORT.matcher(line);
      if (!local.find()) {
        throw new IOException("cannot read this line of ss: " + line);
      }
      long total =
          COUNTER
              .matcher(line)
              .results()
              .mapToLong(
                  found ->
                      Long.parseLong(found.group(2))
                          * (found.group(1).startsWith("segs") ? Meter.SEGMENT_BYTES : 1))
              .sum();
      bytes.put(Integer.parseInt(local.group(1)), total);
    }
    return bytes;
  }
}
