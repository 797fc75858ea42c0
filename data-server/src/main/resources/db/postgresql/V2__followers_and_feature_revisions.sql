-- When the feature last changed; null if that was in format 1.
ALTER TABLE features ADD COLUMN revision BIGINT;

-- The layers that follow a table or a feed. Times are milliseconds since 1970, by the database's clock.
CREATE TABLE followers (
  layer TEXT PRIMARY KEY,
  follower_id TEXT NOT NULL,
  source TEXT NOT NULL,
  checkpoint TEXT NOT NULL,
  lease_millis BIGINT NOT NULL,
  renewed_at BIGINT NOT NULL,
  -- When the layer was last known to equal its source.
  current_at BIGINT
);
