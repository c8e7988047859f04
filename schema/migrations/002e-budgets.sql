-- A pool that deepens by yield stores each topic's documents and sources down to its greatest depth, and
-- pool_topic.depth is where the topic starts. Going deeper is then one small row, which waits for no import and does
-- not depend on what has become of the runs. In these two tables, batch is the pool's.

-- change is the one that completed the layer, such as an import of qrels, and 0 where an assessor did.
CREATE TABLE deepening (batch INTEGER NOT NULL, topic TEXT NOT NULL, depth INTEGER NOT NULL, change INTEGER NOT NULL) STRICT;
CREATE INDEX deepening_by_topic ON deepening (batch, topic);

-- What the organizer has decided. depth is 0 for a topic that was only stopped.
CREATE TABLE steering (
  batch INTEGER NOT NULL,
  topic TEXT NOT NULL,
  depth INTEGER NOT NULL,
  stopped INTEGER NOT NULL,
  PRIMARY KEY (batch, topic)
) STRICT;

CREATE VIEW current_depth AS
SELECT p.batch, p.topic, coalesce(s.stopped, 0) AS stopped, max(p.depth, coalesce(s.depth, 0), (
  SELECT coalesce(max(d.depth), 0) FROM deepening d LEFT JOIN change ON change.id = d.change
  WHERE d.batch = p.batch AND d.topic = p.topic AND change.undone IS NOT 1
)) AS depth
FROM current_pool_topic p LEFT JOIN steering s ON s.batch = p.batch AND s.topic = p.topic;

-- The campaign's seed when a sampled pool was drawn.
ALTER TABLE pool ADD COLUMN seed INTEGER;

-- Drawn by the pool of the same batch, or read from five-column qrels.
-- strata: JSON list of [stratum, documents drawn, documents not drawn].
CREATE TABLE sample (topic TEXT NOT NULL, batch INTEGER NOT NULL, imported INTEGER NOT NULL, strata TEXT NOT NULL) STRICT;
CREATE INDEX sample_by_topic ON sample (topic, batch, imported);

-- A sampled pool's own draw stands before any that was imported.
CREATE VIEW current_sample AS SELECT * FROM sample WHERE iif(
  (SELECT seed FROM current_pool) IS NULL,
  imported AND batch <= (SELECT published FROM campaign) AND batch NOT IN undone_batch,
  batch = (SELECT batch FROM current_pool)
);
