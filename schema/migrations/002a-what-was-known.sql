-- An event keeps what was known when it was logged, so that a later pool, pairing or hand-over cannot reinterpret it.
-- The defaults, and the updates at the end, give every event of format 1 the meaning that it had there.

-- 0 where the entry changed only a flag, note or passage, and its grade column repeats the grade that stood.
ALTER TABLE judgment ADD COLUMN decides INTEGER NOT NULL DEFAULT 1;
-- The seq of the grade that its author knew of, 0 for none, NULL if they did not say. For a comment, the one withdrawn.
ALTER TABLE judgment ADD COLUMN replaces INTEGER;
-- Why it is kept without counting. stale: a newer grade was unknown to its author. late: its author had handed the
-- seat over. outranked: format 1 put another holder of the seat first.
ALTER TABLE judgment ADD COLUMN held TEXT CHECK (held IN ('stale', 'late', 'outranked'));
-- Its author had been shown someone else's grade on the work.
ALTER TABLE judgment ADD COLUMN after_seeing INTEGER NOT NULL DEFAULT 0;
-- A run or a preliminary search had put the work in the pool.
ALTER TABLE judgment ADD COLUMN pooled INTEGER NOT NULL DEFAULT 0;
-- The work's other documents, separated by spaces.
ALTER TABLE judgment ADD COLUMN counterparts TEXT;
-- The id of the last edit that its author had been shown.
ALTER TABLE judgment ADD COLUMN edition INTEGER NOT NULL DEFAULT 0;

-- The first time that someone was shown another's grade, for each document of the work. shown is 'seat' for the grade
-- of another holder of their own seat, and otherwise what reconciliation said of the work.
CREATE TABLE sighting (
  topic TEXT NOT NULL,
  document TEXT NOT NULL,
  person INTEGER NOT NULL REFERENCES person,
  shown TEXT NOT NULL CHECK (shown IN ('seat', 'agreed', 'disputed', 'conflict', 'cannot-judge')),
  at INTEGER NOT NULL,
  PRIMARY KEY (topic, document, person, shown)
) STRICT, WITHOUT ROWID;

-- Reconciliation has opened for this person's seat, and does not close again.
CREATE TABLE opening (
  topic TEXT NOT NULL,
  person INTEGER NOT NULL REFERENCES person,
  at INTEGER NOT NULL,
  PRIMARY KEY (topic, person)
) STRICT;

-- "I have finished", said of the works graded up to this seq.
CREATE TABLE finish (
  topic TEXT NOT NULL,
  person INTEGER NOT NULL REFERENCES person,
  seq INTEGER NOT NULL,
  at INTEGER NOT NULL,
  PRIMARY KEY (topic, person)
) STRICT;

-- One changed field of what assessors judge by. topic is NULL for the guidelines and the scale.
-- 'id' and 'look' only start a new edition: a topic was renamed, or sent back for a second look.
CREATE TABLE edit (
  id INTEGER PRIMARY KEY AUTOINCREMENT,
  at INTEGER NOT NULL,
  topic TEXT,
  field TEXT NOT NULL CHECK (field IN ('title', 'description', 'narrative', 'concepts', 'guidelines', 'scale', 'id', 'look')),
  lang TEXT NOT NULL,
  before TEXT NOT NULL,
  after TEXT NOT NULL
) STRICT;
CREATE INDEX edit_by_topic ON edit (topic);

DROP TRIGGER judgment_never_changes;

UPDATE judgment SET counterparts = (
  SELECT group_concat(other.document, ' ') FROM current_pair own JOIN current_pair other USING (work)
  WHERE own.document = judgment.document AND other.document != own.document
) WHERE document IN (SELECT document FROM current_pair);

CREATE TEMP TABLE work_grade AS
SELECT j.seq, j.topic, j.document, j.person, coalesce(p.work, j.document) AS work,
  j.grade IS NOT NULL OR j.cannot_judge AS stated
FROM current_judgment j LEFT JOIN current_pair p ON p.document = j.document
WHERE j.kind = 'grade' AND j.person NOT IN (SELECT id FROM person WHERE role = 'model');
CREATE INDEX temp.work_grade_by_work ON work_grade (topic, work);

-- Format 1 left a work to the primary alone whenever interactive search was its only source.
WITH source AS MATERIALIZED (
  SELECT c.topic, coalesce(p.work, c.document) AS work, c.source
  FROM current_candidate c LEFT JOIN current_pair p ON p.document = c.document
), find AS MATERIALIZED (
  SELECT topic, work FROM source GROUP BY topic, work
  HAVING min(source = 'interactive') AND NOT EXISTS (
    SELECT 1 FROM current_pool_topic pool, (SELECT source.work AS document UNION SELECT document FROM current_pair WHERE work = source.work) member
    WHERE pool.topic = source.topic AND instr(char(10) || pool.documents || char(10), char(10) || member.document || char(10))
  )
)
UPDATE judgment SET pooled = 1
WHERE seq IN (SELECT seq FROM work_grade WHERE (topic, work) NOT IN (SELECT topic, work FROM find));

-- Format 1 let the last holder in the seat's list who had touched a work speak for the seat, whatever the time.
WITH holder AS MATERIALIZED (
  SELECT topic, seat, value AS person, key AS place FROM assignment, json_each(json_insert(predecessors, '$[#]', person))
  WHERE predecessors != '[]'
), seated AS MATERIALIZED (
  SELECT seq, place, max(place) OVER (PARTITION BY topic, seat, work) AS last_place
  FROM work_grade JOIN holder USING (topic, person)
)
UPDATE judgment SET held = 'outranked' WHERE seq IN (SELECT seq FROM seated WHERE place < last_place);

CREATE TRIGGER judgment_never_changes BEFORE UPDATE ON judgment
BEGIN SELECT RAISE(ABORT, 'the judgment log is append-only'); END;

-- Format 1 did not record looking. Someone who ruled, conceded or commented had seen what both had graded by then.
INSERT INTO finish
SELECT topic, person, max(seq), max(at) FROM current_judgment
WHERE kind IN ('ruling', 'concession', 'comment') AND person IN (SELECT id FROM person WHERE role = 'assessor')
GROUP BY topic, person;

INSERT OR IGNORE INTO opening SELECT topic, person, at FROM finish;

INSERT OR IGNORE INTO sighting
SELECT own.topic, own.document, own.person, 'agreed', finish.at
FROM finish JOIN work_grade own USING (topic, person)
WHERE own.stated AND own.seq < finish.seq AND EXISTS (
  SELECT 1 FROM work_grade other
  WHERE other.topic = own.topic AND other.work = own.work AND other.person != own.person AND other.stated AND other.seq < finish.seq
);

DROP TABLE work_grade;

DROP INDEX judgment_by_work;
-- Covers everything that final grades and agreement derive from.
CREATE INDEX judgment_by_work ON judgment (
  topic, document, seq, kind, person, grade, cannot_judge, batch, decides, held, after_seeing, pooled, counterparts
);
-- Open pages ask what has happened in browsers since they last looked, and must not wade through an import for it.
CREATE INDEX judgment_live ON judgment (seq) WHERE batch = 0;
