-- The one row that every commit updates.
CREATE TABLE head (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  epoch BIGINT NOT NULL,
  revision BIGINT NOT NULL,
  -- The changes table is complete for revisions above this one.
  log_floor BIGINT NOT NULL,
  -- The S2 level of the cells in this epoch.
  cell_level INTEGER NOT NULL,
  -- Tells the run of the database in which this epoch began from any other.
  incarnation TEXT NOT NULL
);
INSERT INTO head VALUES (1, 0, 0, 0, 0, '');

-- The last version of each earlier epoch; age 0 is the newest.
CREATE TABLE ancestors (
  age INTEGER PRIMARY KEY,
  epoch BIGINT NOT NULL,
  revision BIGINT NOT NULL
);

CREATE TABLE layers (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  revision BIGINT NOT NULL,
  -- For a layer of values, the name of its layer of scopes; otherwise empty.
  distribution TEXT NOT NULL,
  created BIGINT NOT NULL
);

CREATE TABLE features (
  layer_id INTEGER NOT NULL,
  id TEXT COLLATE "C" NOT NULL,
  -- A scopecast.v1.Feature.
  body BYTEA NOT NULL,
  PRIMARY KEY (layer_id, id)
);

CREATE TABLE changes (
  revision BIGINT NOT NULL,
  layer_id INTEGER NOT NULL,
  -- The tiles of scopecast.v1.Change, each as eight bytes, big-endian.
  tiles BYTEA NOT NULL,
  PRIMARY KEY (revision, layer_id)
);

-- The features that each retained commit wrote or deleted, for replicas to catch up by. A layer's
-- first commit lists none, since a replica reads a new layer whole.
CREATE TABLE edits (
  revision BIGINT NOT NULL,
  layer_id INTEGER NOT NULL,
  id TEXT COLLATE "C" NOT NULL,
  PRIMARY KEY (revision, layer_id, id)
);
