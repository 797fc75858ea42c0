package io.scopecast.sources.postgres;

import io.scopecast.core.admin.Edit;
import io.scopecast.core.admin.Patch;
import io.scopecast.core.feature.Feature;
import io.scopecast.core.internal.Limits;
import io.scopecast.formats.reading.FileLimits;
import io.scopecast.formats.reading.Reading;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The outcome of some transactions: the last state of each row that they touched. */
final class PendingRows {
  /** Past this share of the heap, loading the table again takes less. */
  private static final int HEAP_SHARES = 8;

  private final RowMapper mapper;
  private final Map<String, SourceRow> written = new LinkedHashMap<>();
  private final Set<String> deleted = new LinkedHashSet<>();
  private boolean truncated;
  private long heapBytes;

  PendingRows(RowMapper mapper) {
    this.mapper = mapper;
  }

  boolean isEmpty() {
    return !truncated && written.isEmpty() && deleted.isEmpty();
  }

  /** Whether it is time to write them, since little room is left. */
  boolean isLarge() {
    return heapBytes > FileLimits.heap() / HEAP_SHARES / 4;
  }

  void insert(SourceRow row) {
    String id = mapper.idOf(row);
    deleted.remove(id);
    count(row, written.put(id, row));
  }

  /** {@code old} is null unless the key has changed, or the table logs whole rows. */
  void update(@Nullable SourceRow old, SourceRow row) {
    SourceRow known = old == null ? row : row.filledFrom(old);
    String oldId = mapper.idOf(old == null ? row : old);
    SourceRow pending = written.get(oldId);
    known = pending == null ? known : known.filledFrom(pending);
    if (old != null && !oldId.equals(mapper.idOf(known))) {
      if (!known.unchanged().isEmpty()) {
        throw new Reload("a row with a large value has a new key, and the log lacks that value");
      }
      delete(old);
    }
    insert(known);
  }

  void delete(SourceRow old) {
    String id = mapper.idOf(old);
    count(old, written.remove(id));
    deleted.add(id);
  }

  void truncate() {
    clear();
    truncated = true;
  }

  /** Takes them all as one edit. A row that has become unusable is deleted. */
  Edit take(String layer, Reading reading) throws SQLException {
    List<Feature> upserts = new ArrayList<>();
    List<Patch> patches = new ArrayList<>();
    deleted.addAll(written.keySet());
    mapper.map(
        List.copyOf(written.values()),
        reading,
        (row, feature) -> {
          deleted.remove(feature.id());
          if (row.unchanged().isEmpty()) {
            upserts.add(feature);
          } else {
            patches.add(new Patch(feature, mapper.absent(row, feature)));
          }
        });
    // A row whose key is no id was never in the layer.
    List<String> deletes =
        deleted.stream().filter(id -> !id.isEmpty() && id.length() <= Limits.MAX_ID_CHARS).toList();
    Edit edit =
        truncated
            ? new Edit.Import(layer, mapper.kind(), upserts)
            : new Edit.Batch(layer, upserts, deletes, patches, null, null);
    clear();
    return edit;
  }

  private void count(SourceRow added, @Nullable SourceRow replaced) {
    heapBytes += added.heapBytes() - (replaced == null ? 0 : replaced.heapBytes());
    if (heapBytes > FileLimits.heap() / HEAP_SHARES) {
      throw new Reload("a transaction is too large to hold in the heap");
    }
  }

  private void clear() {
    written.clear();
    deleted.clear();
    truncated = false;
    heapBytes = 0;
  }
}
