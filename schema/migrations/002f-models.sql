-- All that a model was told about a topic, other than the document, as JSON. See server/store/answers.ts.
CREATE TABLE model_briefing (id INTEGER PRIMARY KEY, briefing TEXT NOT NULL UNIQUE) STRICT;

-- An answer has been paid for, so it is committed as it arrives and outlives any undo. It becomes a label when its
-- command publishes a batch.
CREATE TABLE model_answer (
  id INTEGER PRIMARY KEY,
  -- The name that its labels go under, which may have no account yet.
  labeller TEXT NOT NULL,
  topic TEXT NOT NULL,
  document TEXT NOT NULL,
  briefing INTEGER NOT NULL REFERENCES model_briefing,
  -- SHA-256 of the model's name and the whole prompt.
  question TEXT NOT NULL,
  cut INTEGER NOT NULL,
  -- NULL where the request failed.
  reply TEXT,
  grade TEXT REFERENCES grade_code,
  -- Why there is no grade.
  fault TEXT,
  prompt_tokens INTEGER,
  reply_tokens INTEGER,
  at INTEGER NOT NULL
) STRICT;
CREATE INDEX model_answer_by_topic ON model_answer (topic, labeller);

-- NULL for a label that was imported.
ALTER TABLE judgment ADD COLUMN answer INTEGER REFERENCES model_answer;

-- A list of works sent back to a topic's one assessor. list is JSON: see server/store/second-looks.ts.
CREATE TABLE second_look (
  topic TEXT NOT NULL,
  round INTEGER NOT NULL,
  list TEXT NOT NULL,
  PRIMARY KEY (topic, round)
) STRICT;
