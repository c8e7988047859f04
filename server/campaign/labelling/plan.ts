/** Which works a model is to be asked about, and which it has been paid for already. */
import type { Document } from '../../../schema/api/judging.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { getOrAdd, groupBy } from '../../ir/collections.ts';
import { IdList } from '../../ir/id-table.ts';
import { compareIds } from '../../ir/order.ts';
import { Refusal } from '../../ir/refusal.ts';
import { bestRankOf, hasSource } from '../../ir/variants.ts';
import {
  type Answer,
  answersOn,
  type Briefing,
  publishedAnswers,
  readBriefing,
  standingLabels,
} from '../../store/answers.ts';
import { readDocument } from '../../store/documents.ts';
import { lastEdit } from '../../store/edits.ts';
import { formerNames } from '../../store/people.ts';
import { readRanking, readVocabulary } from '../../store/runs.ts';
import { type CodedGrade, readCodedScale } from '../../store/scale.ts';
import { readSettings } from '../../store/settings.ts';
import { readTopic } from '../../store/topics.ts';
import { labellerNamed } from '../people/accounts.ts';
import { requireTopics } from '../people/assignments.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { loadTopic, type Work, workOf } from '../state/topic-state.ts';
import { digestOf, estimateTokens, promptFor, scaleInWords, statesTopic } from './prompt.ts';

export interface Scope {
  /** What the labels go under. */
  name: string;
  topics?: string[];
  /** Also this many from the top of every run, pooled or not. */
  depth?: number;
  /** Only works without a final grade. */
  unjudged?: boolean;
  /** Only works with a final grade, pooled or not. */
  judged?: boolean;
  /** What becomes of labels that were made otherwise. Without either, they are refused. */
  replace?: boolean;
  keepEarlier?: boolean;
  retryUnparsed?: boolean;
}

export type Method = Pick<Briefing, 'model' | 'host' | 'parameters' | 'maxChars' | 'prompt'>;

/** Without its text, since a pool's prompts may not fit in memory. */
export interface Question {
  topic: string;
  document: string;
  briefing: Briefing;
  tokens: number;
  cut: boolean;
  rank: number;
  failedBefore: boolean;
}

interface Candidate {
  documents: string[];
  rank: number;
}

/** A find has no rank, and is likely to be relevant. */
const rankOf = (work: Work) =>
  work.runs.length === 0 && hasSource(work) ? 0 : Math.min(bestRankOf(work), Number.MAX_SAFE_INTEGER);

function candidatesIn(snapshot: Snapshot, topic: string, { depth, unjudged, judged }: Scope): Candidate[] {
  const { campaign, runs } = snapshot;
  const { works } = loadTopic(snapshot, topic);
  const candidates = new Map<string, Candidate>(
    works
      .filter((work) => (judged ? work.verdict.grade !== null : hasSource(work)))
      .map((work) => [work.id, { documents: work.documents, rank: rankOf(work) }]),
  );
  if (depth) {
    const vocabulary = new IdList(readVocabulary(campaign, topic));
    for (const { id } of runs) {
      for (const [index, position] of readRanking(campaign, id, topic).subarray(0, depth).entries()) {
        const { work, documents } = workOf(campaign, vocabulary.text(position));
        const candidate = getOrAdd(candidates, work, () => ({ documents, rank: index + 1 }));
        candidate.rank = Math.min(candidate.rank, index + 1);
      }
    }
  }
  if (unjudged) for (const { id, verdict } of works) if (verdict.grade !== null) candidates.delete(id);
  return [...candidates.values()];
}

export const documentsInScope = (snapshot: Snapshot, scope: Scope): string[] =>
  requireTopics(snapshot, scope.topics ?? ['all']).flatMap((topic) =>
    candidatesIn(snapshot, topic, scope).flatMap(({ documents }) => documents),
  );

const PARTS: [keyof Briefing, string][] = [
  ['model', 'another model'],
  ['prompt', 'another prompt'],
  ['guidelines', 'other guidelines'],
  ['scale', 'another scale'],
  ...(['title', 'description', 'narrative', 'concepts'] as const).map((field): [keyof Briefing, string] => [
    field,
    'another wording of the topic',
  ]),
  ['maxChars', 'another limit on characters'],
];

export class Plan {
  readonly questions: Question[] = [];
  /** Paid for, but not labels: their command was killed, or was undone. */
  readonly recovered: Answer[] = [];
  readonly counts = { works: 0, labelledBefore: 0, unparsedBefore: 0, withoutText: 0, withoutTopic: 0 };
  /** The labels that this method would not have made. */
  readonly earlier = { count: 0, ways: new Set<string>(), topics: new Set<string>() };
  readonly scale: CodedGrade[];
  /** Says what the topics' IDs meant. */
  readonly edition: number;
  /** Its account, if it has one yet. */
  readonly model: number | undefined;
  private readonly briefings = new Map<number, Briefing>();

  constructor(
    private readonly snapshot: Snapshot,
    private readonly scope: Scope,
    private readonly method: Method,
  ) {
    const { campaign } = snapshot;
    this.model = labellerNamed(campaign, scope.name, 'model');
    if (!snapshot.pool && !scope.depth && !scope.judged) throw new Refusal(problem('no-pool'));
    this.scale = readCodedScale(campaign);
    this.edition = lastEdit(campaign);
    for (const topic of requireTopics(snapshot, scope.topics ?? ['all'])) this.planTopic(topic);
    // A limit then buys the top of every topic, and works that always fail hold up no others.
    this.questions.sort((a, b) => Number(a.failedBefore) - Number(b.failedBefore) || a.rank - b.rank);
  }

  /** By the topic's languages, English first. */
  private briefingsFor(topic: string): Map<string, Briefing> {
    const { campaign, scale } = this.snapshot;
    const shared = { ...this.method, guidelines: readSettings(campaign).guidelines, scale: scaleInWords(scale) };
    return new Map(
      readTopic(campaign, topic)
        .texts.toSorted((a, b) => Number(b.lang === 'en') - Number(a.lang === 'en'))
        .map(({ lang, ...words }) => [lang, { ...shared, ...words }] as const)
        .filter(([, briefing]) => statesTopic(briefing)),
    );
  }

  /** A work's documents say the same, so one is sent: the first of these, which is in a language of the topic if any is. */
  private readable({ documents }: Candidate, languages: readonly string[]): Document[] {
    const { campaign } = this.snapshot;
    const place = ({ lang }: Document) => (languages.includes(lang) ? languages.indexOf(lang) : languages.length);
    return documents
      .flatMap((id) => readDocument(campaign, id) ?? [])
      .filter(({ title, text }) => /\S/.test(title + text))
      .sort((a, b) => place(a) - place(b) || compareIds(a.id, b.id));
  }

  private noteEarlier(answer: Answer | undefined, { topic, briefing }: Question): void {
    const { campaign } = this.snapshot;
    const then = answer && getOrAdd(this.briefings, answer.briefing, () => readBriefing(campaign, answer.briefing));
    const way = then && (PARTS.find(([part]) => then[part] !== briefing[part])?.[1] ?? 'another text of the document');
    this.earlier.count++;
    this.earlier.ways.add(way ? `made with ${way}` : 'imported from a file');
    this.earlier.topics.add(topic);
  }

  private planTopic(topic: string): void {
    const { scope, counts, model } = this;
    const { campaign } = this.snapshot;
    const briefings = this.briefingsFor(topic);
    const [fallback] = briefings.values();
    const names = [scope.name, ...(model ? formerNames(campaign, model) : [])];
    const answers = groupBy(answersOn(campaign, topic, names), ({ document }) => document);
    const published = publishedAnswers(campaign, topic);
    const labels = standingLabels(campaign, topic, model);

    for (const candidate of candidatesIn(this.snapshot, topic, scope)) {
      counts.works++;
      const own = candidate.documents.flatMap((document) => answers.get(document) ?? []).sort((a, b) => a.id - b.id);
      const standing = candidate.documents.flatMap((document) => labels.get(document) ?? []);
      const ways = (fallback ? this.readable(candidate, [...briefings.keys()]) : []).map((document) => {
        const briefing = briefings.get(document.lang) ?? fallback!;
        const { text, cut } = promptFor(briefing, document);
        const digest = digestOf(briefing.model, text);
        const failedBefore = own.some(({ failed }) => failed);
        return {
          question: {
            topic,
            document: document.id,
            briefing,
            tokens: estimateTokens(text),
            cut,
            rank: candidate.rank,
            failedBefore,
          },
          paid: own.filter(({ question, failed }) => question === digest && !failed),
        };
      });
      if (!ways[0]) {
        counts[standing.length > 0 ? 'labelledBefore' : fallback ? 'withoutText' : 'withoutTopic']++;
        continue;
      }
      const { question } = ways[0];
      const paid = ways.flatMap((way) => way.paid);
      const best = paid.find(({ grade }) => grade !== null) ?? paid[0];
      const last = own.findLast(({ failed }) => !failed);
      const waiting = last?.grade && !published.has(last.id) ? last : undefined;
      const unpaid = standing.filter((label) => !paid.some(({ id }) => id === label.answer));
      // The rest came from a counterpart that has since been paired otherwise, and give way to the work's own answer.
      const foreign = unpaid.find(({ answer }) => answer === null || own.some(({ id }) => id === answer));

      if (foreign || (waiting && !best)) {
        this.noteEarlier(foreign ? own.find(({ id }) => id === foreign.answer) : waiting, question);
        if (!scope.replace) {
          if (foreign) counts.labelledBefore++;
          else this.recovered.push(waiting!);
          continue;
        }
      }
      if (!best || (best.grade === null && scope.retryUnparsed)) this.questions.push(question);
      else if (best.grade === null && unpaid.length === 0) counts.unparsedBefore++;
      // Documents that were labelled apart and paired later may differ, and then take the grade of the one to be sent.
      else if (unpaid.length > 0 || standing.length === 0 || standing.some(({ grade }) => grade !== best.grade))
        this.recovered.push(best);
      else counts.labelledBefore++;
    }
  }
}
