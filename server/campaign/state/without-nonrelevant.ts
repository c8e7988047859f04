/** A topic as most measures need it. In published qrels, nineteen works in twenty are plainly not relevant. */
import { count } from '../../ir/collections.ts';
import { IdList, IdTable } from '../../ir/id-table.ts';
import type { LoggedEvent } from '../../ir/opinions.ts';
import type { Campaign } from '../../store/campaign.ts';
import { splitByImportedGrade } from '../../store/judgments.ts';
import { counterparts } from '../../store/pairs.ts';
import { partOf, readPackedPoolTopic } from '../../store/pools.ts';
import type { Snapshot } from './snapshot.ts';
import { assemble, loadTopic, type TopicState } from './topic-state.ts';

/** What is known of a pooled document. */
const [NO_EVENTS, NONRELEVANT, WANTED] = [0, 1, 2];

function mark(kinds: Uint8Array, positions: Int32Array, kind: number): void {
  for (let i = 0; i < positions.length; i++) if (positions[i]! >= 0) kinds[positions[i]!] = kind;
}

function countWorks(campaign: Campaign, documents: readonly string[]): number {
  const workOf = new Map(counterparts(campaign, documents).map(({ document, work }) => [document, work]));
  return new Set(documents.map((document) => workOf.get(document) ?? document)).size;
}

/** Only counts the works about which the log says nothing, or only that they were imported with the lowest grade. */
export function loadWithoutNonrelevant(snapshot: Snapshot, topic: string): TopicState {
  const { campaign, scale, hasPairs, isSampled } = snapshot;
  if (isSampled) return loadTopic(snapshot, topic);
  const lowest = scale.at(-1)!.label;
  const whole = readPackedPoolTopic(campaign, topic);
  const { imported, others } = splitByImportedGrade(campaign, topic, lowest);
  const pooled = whole?.documents ?? new IdTable();
  const nonrelevant = pooled.findEach(imported);
  const kinds = new Uint8Array(pooled.size).fill(NO_EVENTS);
  mark(kinds, nonrelevant, NONRELEVANT);
  const poolOf = (documents: readonly string[], onUnjudged?: (index: number) => void) => {
    mark(kinds, IdList.of(documents).positionsIn(pooled), WANTED);
    const idOf = (index: number) => {
      if (kinds[index] === NO_EVENTS) onUnjudged?.(index);
      return kinds[index] === WANTED ? pooled.text(index) : undefined;
    };
    return whole && partOf(whole, pooled.size, idOf);
  };
  const unjudged: number[] = [];
  const pool = poolOf(others, (index) => unjudged.push(index));
  if (!hasPairs) {
    const state = assemble(snapshot, topic, pool, others);
    // An import never repeats a grade that stands, so only a document with other events is listed twice.
    const isListed = ({ kind, grade }: LoggedEvent) => kind === 'final' && grade === lowest;
    const left = () => state.works.reduce((left, { events }) => left - count(events, isListed), nonrelevant.length);
    return { ...state, passedOver: { nonrelevant: left, pooledUnjudged: unjudged.length } };
  }
  // A document without events may share its work with one that has them.
  const wanted = [...others, ...unjudged.map((index) => pooled.text(index))];
  const loaded = [...wanted, ...counterparts(campaign, wanted).map(({ document }) => document)];
  const left = () => {
    const known = new Set(loaded);
    const listed = String(imported).split('\n');
    return countWorks(
      campaign,
      listed.filter((document) => document && !known.has(document)),
    );
  };
  return { ...assemble(snapshot, topic, poolOf(loaded), loaded), passedOver: { nonrelevant: left, pooledUnjudged: 0 } };
}
