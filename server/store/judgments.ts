import type { Mark } from '../../schema/api/judging.ts';
import { evidenceAmong } from '../../schema/passages.ts';
import type { EventKind, LoggedEvent } from '../ir/opinions.ts';
import { type Campaign, distinctTopics } from './campaign.ts';
import { labelsByCode, readCodedScale } from './scale.ts';

export interface FullEvent extends LoggedEvent, Mark {
  topic: string;
  activeMs: number;
  awayMs: number;
  query: string | null;
  key: string | null;
  at: number;
  replaces: number | null;
  edition: number;
}

export type NewEvent = Pick<FullEvent, 'topic' | 'document' | 'kind' | 'person'> & {
  batch: number;
  answer?: number;
} & Partial<Omit<FullEvent, 'seq' | 'imported'>>;

export function appendEvent(campaign: Campaign, event: NewEvent): void {
  campaign.run(
    `INSERT INTO judgment (topic, document, kind, person, grade, cannot_judge, unsure, note, evidence, active_ms, away_ms,
       query, idempotency_key, at, batch, decides, replaces, held, after_seeing, pooled, counterparts, edition, answer)
     VALUES (?, ?, ?, ?, (SELECT code FROM grade WHERE label = ?), ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
    event.topic,
    event.document,
    event.kind,
    event.person,
    event.grade ?? null,
    Number(event.cannotJudge ?? false),
    Number(event.unsure ?? false),
    event.note ?? '',
    event.passages?.length ? JSON.stringify(event.passages) : null,
    event.activeMs ?? 0,
    event.awayMs ?? 0,
    event.query ?? null,
    event.key ?? null,
    event.at ?? Date.now(),
    event.batch,
    Number(event.decides ?? true),
    event.replaces ?? null,
    event.held ?? null,
    Number(event.afterSeeing ?? false),
    Number(event.pooled ?? false),
    event.counterparts ?? null,
    event.edition ?? 0,
    event.answer ?? null,
  );
}

export const judgedTopics = (campaign: Campaign): string[] => distinctTopics(campaign, 'current_judgment');

type EventRow = [number, string, EventKind, number | null, string | null, number, LoggedEvent['held'], string | null];

/** A topic's events, or only those on some documents; each document's are oldest first. */
export function topicEvents(campaign: Campaign, topic: string, documents?: readonly string[]): LoggedEvent[] {
  // One JSON text crosses from SQLite several times faster than a row for each event.
  const rows: EventRow[] = JSON.parse(
    campaign.value<string>(
      `SELECT json_group_array(json_array(seq, document, kind, person, grade, flags, held, counterparts)) FROM (
         SELECT seq, document, kind, person, grade, held, counterparts,
           cannot_judge + 2 * (batch > 0) + 4 * decides + 8 * after_seeing + 16 * pooled AS flags
         FROM current_judgment
         WHERE topic = ? ${documents ? 'AND document IN (SELECT value FROM json_each(?))' : ''} ORDER BY document, seq
       )`,
      topic,
      ...(documents ? [JSON.stringify(documents)] : []),
    )!,
  );
  const labels = labelsByCode(campaign);
  return rows.map(([seq, document, kind, person, code, flags, held, counterparts]) => ({
    seq,
    document,
    kind,
    person,
    grade: code === null ? null : (labels.get(code) ?? code),
    cannotJudge: (flags & 1) > 0,
    imported: (flags & 2) > 0,
    decides: (flags & 4) > 0,
    afterSeeing: (flags & 8) > 0,
    pooled: (flags & 16) > 0,
    held,
    counterparts,
  }));
}

const hasUndoneBatches = (campaign: Campaign) => campaign.value('SELECT 1 FROM undone_batch LIMIT 1') !== undefined;

/** The documents imported as final with this grade, packed; and the documents that have any other event. */
export function splitByImportedGrade(
  campaign: Campaign,
  topic: string,
  grade: string,
): { imported: Buffer; others: string[] } {
  // The expression of the index judgment_by_grade, whose ranges these queries read.
  const importedGrade = "iif(kind = 'final', coalesce(grade, ''), '')";
  // Compared with a subquery, the expression would take its affinity and no longer be the index's.
  const { code } = campaign.once(readCodedScale).find(({ label }) => label === grade)!;
  // Looking each row's batch up among the undone ones would double the time, and mostly there are none.
  const visible = campaign.once(hasUndoneBatches)
    ? 'current_judgment WHERE'
    : 'judgment WHERE batch <= (SELECT published FROM campaign) AND';
  const packed = (comparison: string) =>
    campaign.value<Buffer | null>(
      `SELECT CAST(group_concat(document, char(10)) || char(10) AS BLOB) FROM ${visible} topic = ? AND ${importedGrade} ${comparison} ?`,
      topic,
      code,
    ) ?? Buffer.alloc(0);
  return { imported: packed('='), others: `${packed('<')}${packed('>')}`.split('\n').slice(0, -1) };
}

/** In format 1 the column held one passage, not a list. */
function readPassages(json: string | null): Pick<Mark, 'evidence' | 'passages'> {
  const passages: Mark['passages'] = json === null ? [] : [JSON.parse(json)].flat();
  return { evidence: evidenceAmong(passages), passages };
}

function fullEventsIn(
  campaign: Campaign,
  source: string,
  condition: string,
  ...values: (string | number)[]
): FullEvent[] {
  const labels = labelsByCode(campaign);
  return campaign
    .all<Omit<FullEvent, 'evidence' | 'passages'> & { evidence: string | null }>(
      `SELECT seq, topic, document, kind, person, grade, cannot_judge AS cannotJudge, unsure, note, evidence, active_ms AS activeMs,
         away_ms AS awayMs, query, idempotency_key AS key, at, batch > 0 AS imported, decides, replaces, held,
         after_seeing AS afterSeeing, pooled, counterparts, edition FROM ${source} WHERE ${condition}`,
      ...values,
    )
    .map((row) => ({
      ...row,
      grade: row.grade === null ? null : (labels.get(row.grade) ?? row.grade),
      cannotJudge: Boolean(row.cannotJudge),
      unsure: Boolean(row.unsure),
      imported: Boolean(row.imported),
      decides: Boolean(row.decides),
      afterSeeing: Boolean(row.afterSeeing),
      pooled: Boolean(row.pooled),
      ...readPassages(row.evidence),
    }));
}

const fullEvents = (campaign: Campaign, condition: string, ...values: (string | number)[]) =>
  fullEventsIn(campaign, 'current_judgment', condition, ...values);

export const eventsOnDocuments = (campaign: Campaign, topic: string, documents: readonly string[]): FullEvent[] =>
  fullEvents(
    campaign,
    'topic = ? AND document IN (SELECT value FROM json_each(?))',
    topic,
    JSON.stringify(documents),
  ).sort((a, b) => a.seq - b.seq);

export const eventsBySeq = (campaign: Campaign, seqs: readonly number[]): FullEvent[] =>
  fullEvents(campaign, 'seq IN (SELECT value FROM json_each(?))', JSON.stringify(seqs));

/** With what has been undone. */
export const loggedEvents = (
  campaign: Campaign,
  { after, upTo, batch }: { after: number; upTo: number; batch?: number },
  limit: number,
): FullEvent[] =>
  fullEventsIn(
    campaign,
    'judgment',
    `seq > ? AND seq <= ? AND batch <= (SELECT published FROM campaign) ${batch ? 'AND batch = ?' : ''} ORDER BY seq LIMIT ?`,
    ...[after, upTo, batch ?? [], limit].flat(),
  );

export const hasEvents = (campaign: Campaign, person: number, topic?: string): boolean =>
  campaign.value(
    `SELECT 1 FROM current_judgment WHERE person = ? ${topic === undefined ? '' : 'AND topic = ?'} LIMIT 1`,
    person,
    ...(topic === undefined ? [] : [topic]),
  ) !== undefined;

/** The batches of the last events by which this author judged these documents. */
export const batchesOfJudgments = (
  campaign: Campaign,
  topic: string,
  person: number | null,
  documents: readonly string[],
): number[] =>
  campaign.column(
    `SELECT DISTINCT batch FROM (
       SELECT batch, max(seq) FROM current_judgment
       WHERE topic = ? AND person IS ? AND kind IN ('grade', 'final') AND document IN (SELECT value FROM json_each(?)) GROUP BY document
     )`,
    topic,
    person,
    JSON.stringify(documents),
  );

export const eventWithKey = (campaign: Campaign, person: number, key: string): FullEvent | undefined =>
  fullEvents(campaign, 'person = ? AND idempotency_key = ?', person, key)[0];

export const hasRulings = (campaign: Campaign, topic: string): boolean =>
  campaign.value("SELECT 1 FROM current_judgment WHERE topic = ? AND kind = 'ruling'", topic) !== undefined;

export const lastSeq = (campaign: Campaign): number =>
  campaign.value<number | null>('SELECT max(seq) FROM judgment INDEXED BY judgment_live WHERE batch = 0') ?? 0;

export interface LiveEvent extends Pick<FullEvent, 'topic' | 'document' | 'kind' | 'key' | 'held'> {
  person: number;
  pooled: 0 | 1;
}

/** What has been sent from browsers and scripts since then. A negative limit is none. */
export const liveEventsAfter = (campaign: Campaign, seq: number, limit = -1): LiveEvent[] =>
  campaign.all(
    `SELECT topic, document, kind, person, pooled, held, idempotency_key AS key FROM judgment INDEXED BY judgment_live
     WHERE batch = 0 AND seq > ? LIMIT ?`,
    seq,
    limit,
  );

export interface Activity {
  person: number;
  works: number;
  activeMs: number;
  lastAt: number;
}

/** Time spent grading in the browser. */
export const activityByPerson = (campaign: Campaign): Activity[] =>
  campaign.all(
    `SELECT person, count(DISTINCT topic || ' ' || document) AS works, sum(active_ms) AS activeMs, max(at) AS lastAt
     FROM judgment WHERE idempotency_key IS NOT NULL AND kind = 'grade' GROUP BY person`,
  );
