-- The one row that every commit updates.
CREATE TABLE head (
  id INTEGER PRIMARY KEY CHECK (id = 1),
  epoch INTEGER NOT NULL,
  revision INTEGER NOT NULL,
  -- The changes table is complete for revisions above this one.
  log_floor INTEGER NOT NULL,
  -- The S2 level of the cells in this epoch.
  cell_level INTEGER NOT NULL,
  -- Tells the run of the database in which this epoch began from any other.
  incarnation TEXT NOT NULL
);
INSERT INTO head VALUES (1, 0, 0, 0, 0, '');

-- The last version of each earlier epoch; age 0 is the newest.
CREATE TABLE ancestors (
  age INTEGER PRIMARY KEY,
  epoch INTEGER NOT NULL,
  revision INTEGER NOT NULL
);

CREATE TABLE layers (
  id INTEGER PRIMARY KEY,
  name TEXT NOT NULL UNIQUE,
  kind TEXT NOT NULL,
  revision INTEGER NOT NULL,
  -- For a layer of values, the name of its layer of scopes; otherwise empty.
  distribution TEXT NOT NULL,
  created INTEGER NOT NULL
);

CREATE TABLE features (
  layer_id INTEGER NOT NULL,
  id TEXT NOT NULL,
  -- A scopecast.v1.Feature.
  body BLOB NOT NULL,
  PRIMARY KEY (layer_id, id)
) WITHOUT ROWID;

CREATE TABLE changes (
  revision INTEGER NOT NULL,
  layer_id INTEGER NOT NULL,
  -- The tiles of scopecast.v1.Change, each as eight bytes, big-endian.
  tiles BLOB NOT NULL,
  PRIMARY KEY (revision, layer_id)
) WITHOUT ROWID;

-- The features that each retained commit wrote or deleted, for replicas to catch up by. A layer's
-- first commit lists none, since a replica reads a new layer whole.
CREATE TABLE edits (
  revision INTEGER NOT NULL,
  layer_id INTEGER NOT NULL,
  id TEXT NOT NULL,
  PRIMARY KEY (revision, layer_id, id)
) WITHOUT ROWID;
