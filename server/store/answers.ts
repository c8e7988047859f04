/** What models were asked and what they answered. */
import type { Campaign } from './campaign.ts';
import { labelsByCode } from './scale.ts';

/** All that goes into a request, other than the document and the key. */
export interface Briefing {
  model: string;
  /** Without the path and the query, either of which may hold a key. */
  host: string;
  parameters: Record<string, unknown>;
  maxChars: number;
  /** With its placeholders. */
  prompt: string;
  guidelines: string;
  scale: string;
  title: string;
  description: string;
  narrative: string;
  concepts: string;
}

export interface NewAnswer {
  labeller: string;
  topic: string;
  document: string;
  question: string;
  cut: boolean;
  reply: string | null;
  /** The grade's code, which holds whatever becomes of the scale's labels. */
  code: string | null;
  fault: string | null;
  promptTokens: number | null;
  replyTokens: number | null;
}

export function addAnswer(campaign: Campaign, briefing: Briefing, answer: NewAnswer): number {
  const json = JSON.stringify(briefing);
  campaign.run('INSERT OR IGNORE INTO model_briefing (briefing) VALUES (?)', json);
  const { lastInsertRowid } = campaign.run(
    `INSERT INTO model_answer (labeller, topic, document, briefing, question, cut, reply, grade, fault, prompt_tokens, reply_tokens, at)
     VALUES (?, ?, ?, (SELECT id FROM model_briefing WHERE briefing = ?), ?, ?, ?, ?, ?, ?, ?, ?)`,
    answer.labeller,
    answer.topic,
    answer.document,
    json,
    answer.question,
    Number(answer.cut),
    answer.reply,
    answer.code,
    answer.fault,
    answer.promptTokens,
    answer.replyTokens,
    Date.now(),
  );
  return Number(lastInsertRowid);
}

export interface Answer extends Pick<NewAnswer, 'topic' | 'document' | 'question'> {
  id: number;
  briefing: number;
  failed: 0 | 1;
  /** Null where it did not parse, or its grade has left the scale. */
  grade: string | null;
}

function answers(campaign: Campaign, condition: string, ...values: string[]): Answer[] {
  const labels = labelsByCode(campaign);
  return campaign
    .all<Answer>(
      `SELECT id, topic, document, question, briefing, reply IS NULL AS failed, grade FROM model_answer WHERE ${condition} ORDER BY id`,
      ...values,
    )
    .map((answer) => ({ ...answer, grade: labels.get(answer.grade ?? '') ?? null }));
}

export const answersOn = (campaign: Campaign, topic: string, labellers: readonly string[]): Answer[] =>
  answers(campaign, 'topic = ? AND labeller IN (SELECT value FROM json_each(?))', topic, JSON.stringify(labellers));

export const answersWithIds = (campaign: Campaign, ids: readonly number[]): Answer[] =>
  answers(campaign, 'id IN (SELECT value FROM json_each(?))', JSON.stringify(ids));

/** Those that have been labels, even if that was undone. */
export const publishedAnswers = (campaign: Campaign, topic: string): Set<number> =>
  new Set(
    campaign.column<number>(
      'SELECT answer FROM judgment WHERE topic = ? AND answer IS NOT NULL AND batch <= (SELECT published FROM campaign)',
      topic,
    ),
  );

/** For each document, the model's label that stands, and the answer that it came from unless it was imported. */
export function standingLabels(campaign: Campaign, topic: string, model: number | undefined) {
  const labels = labelsByCode(campaign);
  const rows = campaign.tuples<[string, string | null, number | null]>(
    'SELECT document, grade, answer, max(seq) FROM current_judgment WHERE topic = ? AND person = ? GROUP BY document',
    topic,
    model ?? 0,
  );
  return new Map(
    rows.flatMap(([document, code, answer]) =>
      code === null ? [] : [[document, { grade: labels.get(code), answer }]],
    ),
  );
}

export const readBriefing = (campaign: Campaign, id: number): Briefing =>
  JSON.parse(campaign.value<string>('SELECT briefing FROM model_briefing WHERE id = ?', id)!);

export const answersAfter = (campaign: Campaign, id: number, limit: number) =>
  campaign.all<Omit<NewAnswer, 'cut' | 'question'> & { id: number; briefing: number; cut: number; at: number }>(
    `SELECT id, labeller, topic, document, briefing, cut, reply, grade AS code, fault, prompt_tokens AS promptTokens,
       reply_tokens AS replyTokens, at FROM model_answer WHERE id > ? ORDER BY id LIMIT ?`,
    id,
    limit,
  );
