-- The OpenSearch index that holds the collection, as JSON, if there is one. Credentials are never here, and an address
-- is not contacted merely because it is: see server/store/named-hosts.ts.
CREATE TABLE corpus (connection TEXT NOT NULL) STRICT;

-- Texts taken from that index. They belong to no batch and no change, so no undo takes away what was judged. An
-- imported document of the same ID comes first.
CREATE TABLE copied_document (
  row INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL UNIQUE,
  lang TEXT NOT NULL,
  -- The stamp of the connection that it came through.
  source INTEGER NOT NULL,
  -- When a search showed it. NULL once it has been pooled, found or judged, and is kept for good.
  shown_at INTEGER,
  title TEXT NOT NULL,
  date TEXT NOT NULL,
  text TEXT NOT NULL,
  structure TEXT
) STRICT;
CREATE INDEX copied_document_by_language ON copied_document (lang);
CREATE INDEX copied_document_standing ON copied_document (id, source, shown_at, lang);

-- The index answered, and had no one text under this ID.
CREATE TABLE missing_document (id TEXT PRIMARY KEY, source INTEGER NOT NULL) STRICT, WITHOUT ROWID;

-- Raised when texts arrive for which open pages may be waiting.
ALTER TABLE campaign ADD COLUMN text_arrivals INTEGER NOT NULL DEFAULT 0;
