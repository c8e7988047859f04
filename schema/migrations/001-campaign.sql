-- Long work stages rows under a batch number in many short transactions, then publishes them all by raising
-- campaign.published. A row is visible when batch <= published and it was not retired by a published batch.
CREATE TABLE campaign (
  id TEXT NOT NULL,
  published INTEGER NOT NULL DEFAULT 0,
  needs_sweep INTEGER NOT NULL DEFAULT 0
) STRICT;

CREATE TABLE setting (name TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT;

CREATE TABLE grade (
  label TEXT PRIMARY KEY,
  gain INTEGER NOT NULL CHECK (gain >= 0),
  level TEXT CHECK (level IN ('rigid', 'relaxed')),
  description TEXT NOT NULL
) STRICT;

-- Here and below, lang is '' where the language is not known.
CREATE TABLE topic (
  id TEXT NOT NULL,
  lang TEXT NOT NULL,
  title TEXT NOT NULL,
  description TEXT NOT NULL,
  narrative TEXT NOT NULL,
  concepts TEXT NOT NULL,
  PRIMARY KEY (id, lang)
) STRICT;

-- Narrow, so that retrieval can read every length without touching the text.
CREATE TABLE document (
  row INTEGER PRIMARY KEY AUTOINCREMENT,
  id TEXT NOT NULL,
  lang TEXT NOT NULL,
  length INTEGER NOT NULL,
  distinct_terms INTEGER NOT NULL,
  max_tf INTEGER NOT NULL,
  batch INTEGER NOT NULL,
  retired INTEGER
) STRICT;
CREATE INDEX document_by_id ON document (id);

CREATE TABLE document_text (
  row INTEGER PRIMARY KEY REFERENCES document ON DELETE CASCADE,
  title TEXT NOT NULL,
  date TEXT NOT NULL,
  text TEXT NOT NULL
) STRICT;

-- Holds terms that the application has already folded, stemmed and cut into bigrams.
CREATE VIRTUAL TABLE document_index USING fts5 (terms, content = '', contentless_delete = 1, tokenize = 'ascii');
CREATE VIRTUAL TABLE document_occurrence USING fts5vocab (document_index, instance);
CREATE VIRTUAL TABLE document_term USING fts5vocab (document_index, row);
CREATE TRIGGER document_unindex AFTER DELETE ON document
BEGIN DELETE FROM document_index WHERE rowid = old.row; END;

CREATE TABLE document_count (lang TEXT NOT NULL, change INTEGER NOT NULL, batch INTEGER NOT NULL) STRICT;

-- work is the ID of one of the work's documents.
CREATE TABLE pair (
  document TEXT NOT NULL,
  lang TEXT NOT NULL,
  work TEXT NOT NULL,
  batch INTEGER NOT NULL,
  retired INTEGER
) STRICT;
CREATE INDEX pair_by_document ON pair (document);
CREATE INDEX pair_by_work ON pair (work);

CREATE TABLE run (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL,
  group_name TEXT NOT NULL,
  task TEXT NOT NULL,
  fields TEXT NOT NULL,
  priority INTEGER NOT NULL,
  withdrawn INTEGER NOT NULL DEFAULT 0,
  topics INTEGER NOT NULL,
  lines INTEGER NOT NULL,
  batch INTEGER NOT NULL,
  retired INTEGER
) STRICT;

-- The document IDs that runs name for a topic, each ended by a line feed. Rows in rowid order form one list.
CREATE TABLE vocabulary (topic TEXT NOT NULL, batch INTEGER NOT NULL, documents BLOB NOT NULL) STRICT;
CREATE INDEX vocabulary_by_topic ON vocabulary (topic);

-- In rank order: little-endian int32 positions in the topic's vocabulary.
CREATE TABLE ranking (
  id INTEGER PRIMARY KEY,
  topic TEXT NOT NULL,
  run INTEGER NOT NULL REFERENCES run ON DELETE CASCADE,
  documents BLOB NOT NULL,
  UNIQUE (topic, run)
) STRICT;
CREATE INDEX ranking_by_run ON ranking (run);

-- Little-endian float64. Apart, because pooling and scoring never read them.
CREATE TABLE ranking_scores (id INTEGER PRIMARY KEY REFERENCES ranking ON DELETE CASCADE, scores BLOB NOT NULL) STRICT;

CREATE TABLE pool (settings TEXT NOT NULL, runs TEXT NOT NULL, batch INTEGER NOT NULL, retired INTEGER) STRICT;

-- documents: IDs joined by line feeds. sources: int32 triples of position in documents, position in pool.runs, and rank.
CREATE TABLE pool_topic (
  topic TEXT NOT NULL,
  depth INTEGER NOT NULL,
  batch INTEGER NOT NULL,
  retired INTEGER,
  documents TEXT NOT NULL,
  sources BLOB NOT NULL
) STRICT;
CREATE INDEX pool_topic_by_topic ON pool_topic (topic);

-- batch is 0 for rows that are visible at once, here and in candidate and judgment.
CREATE TABLE person (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  name TEXT NOT NULL UNIQUE,
  role TEXT NOT NULL CHECK (role IN ('organizer', 'assessor', 'researcher', 'model')),
  languages TEXT NOT NULL,
  batch INTEGER NOT NULL
) STRICT;

CREATE TABLE token (
  sha256 TEXT PRIMARY KEY,
  person INTEGER NOT NULL REFERENCES person,
  kind TEXT NOT NULL CHECK (kind IN ('link', 'session')),
  expires INTEGER
) STRICT;

-- predecessors: JSON list of the people who held the seat before a hand-over, oldest first.
CREATE TABLE assignment (
  topic TEXT NOT NULL,
  seat TEXT NOT NULL CHECK (seat IN ('primary', 'second')),
  person INTEGER NOT NULL REFERENCES person,
  predecessors TEXT NOT NULL,
  PRIMARY KEY (topic, seat),
  UNIQUE (topic, person)
) STRICT;

CREATE TABLE candidate (
  topic TEXT NOT NULL,
  document TEXT NOT NULL,
  source TEXT NOT NULL CHECK (source IN ('preliminary', 'interactive')),
  batch INTEGER NOT NULL,
  UNIQUE (topic, document, source, batch)
) STRICT;

-- The append-only log. grade: one assessor's or model's view, whole, as of that event. final: imported qrels.
CREATE TABLE judgment (
  seq INTEGER PRIMARY KEY,
  topic TEXT NOT NULL,
  document TEXT NOT NULL,
  kind TEXT NOT NULL CHECK (kind IN ('grade', 'final', 'ruling', 'concession', 'comment')),
  person INTEGER REFERENCES person,
  grade TEXT REFERENCES grade DEFERRABLE INITIALLY DEFERRED,
  cannot_judge INTEGER NOT NULL DEFAULT 0,
  unsure INTEGER NOT NULL DEFAULT 0,
  note TEXT NOT NULL DEFAULT '',
  evidence TEXT,
  active_ms INTEGER NOT NULL DEFAULT 0,
  away_ms INTEGER NOT NULL DEFAULT 0,
  query TEXT,
  idempotency_key TEXT,
  at INTEGER NOT NULL,
  batch INTEGER NOT NULL
) STRICT;
-- Covers everything that final grades derive from.
CREATE INDEX judgment_by_work ON judgment (topic, document, seq, kind, person, grade, cannot_judge, batch);
CREATE INDEX judgment_by_grade ON judgment (topic, iif(kind = 'final', coalesce(grade, ''), ''), batch, document);
CREATE UNIQUE INDEX judgment_by_key ON judgment (person, idempotency_key) WHERE idempotency_key IS NOT NULL;

CREATE TRIGGER judgment_never_changes BEFORE UPDATE ON judgment
BEGIN SELECT RAISE(ABORT, 'the judgment log is append-only'); END;
CREATE TRIGGER judgment_never_disappears BEFORE DELETE ON judgment
WHEN old.batch <= (SELECT published FROM campaign)
BEGIN SELECT RAISE(ABORT, 'the judgment log is append-only'); END;

CREATE VIEW current_document AS SELECT * FROM document
WHERE batch <= (SELECT published FROM campaign) AND (retired IS NULL OR retired > (SELECT published FROM campaign));

CREATE VIEW current_pair AS SELECT * FROM pair
WHERE batch <= (SELECT published FROM campaign) AND (retired IS NULL OR retired > (SELECT published FROM campaign));

CREATE VIEW current_run AS SELECT * FROM run
WHERE batch <= (SELECT published FROM campaign) AND (retired IS NULL OR retired > (SELECT published FROM campaign));

CREATE VIEW current_pool AS SELECT * FROM pool
WHERE batch <= (SELECT published FROM campaign) AND (retired IS NULL OR retired > (SELECT published FROM campaign));

CREATE VIEW current_pool_topic AS SELECT * FROM pool_topic
WHERE batch <= (SELECT published FROM campaign) AND (retired IS NULL OR retired > (SELECT published FROM campaign));

CREATE VIEW current_candidate AS SELECT * FROM candidate WHERE batch <= (SELECT published FROM campaign);

CREATE VIEW current_judgment AS SELECT * FROM judgment WHERE batch <= (SELECT published FROM campaign);

CREATE VIEW current_document_count AS SELECT * FROM document_count WHERE batch <= (SELECT published FROM campaign);

CREATE VIEW current_person AS SELECT * FROM person WHERE batch <= (SELECT published FROM campaign);
