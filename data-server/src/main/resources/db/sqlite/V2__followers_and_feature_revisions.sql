-- When the feature last changed; null if that was in format 1.
ALTER TABLE features ADD COLUMN revision INTEGER;

-- The layers that follow a table or a feed. Times are milliseconds since 1970, by the database's clock.
CREATE TABLE followers (
  layer TEXT PRIMARY KEY,
  follower_id TEXT NOT NULL,
  source TEXT NOT NULL,
  checkpoint TEXT NOT NULL,
  lease_millis INTEGER NOT NULL,
  renewed_at INTEGER NOT NULL,
  -- When the layer was last known to equal its source.
  current_at INTEGER
);
