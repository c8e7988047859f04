/** What a variant makes of each judgment. Studies and exported qrels share it, so they cannot differ. */

import type { Grade } from '../../../schema/api/campaign.ts';
import { problem } from '../../../schema/problems/catalogue.ts';
import { opinionOf } from '../../ir/opinions.ts';
import { sortedIds } from '../../ir/order.ts';
import { listSome, Refusal } from '../../ir/refusal.ts';
import { hasSource, keepsEverySource, sourceTest, subjectOf, type Variant } from '../../ir/variants.ts';
import { isInPool } from './queues.ts';
import type { Snapshot } from './snapshot.ts';
import type { TopicState, Work } from './topic-state.ts';

/** Judged, pooled but not judged, or (undefined) not pooled. */
export type Standing = Grade | 'unjudged' | undefined;

export type VariantQrels = (state: TopicState, work: Work, document: string) => Standing;

function checkSubject({ runs, pooledRuns, pool }: Snapshot, variant: Variant): void {
  if (!pool && !keepsEverySource(variant)) {
    throw new Refusal(problem('variant-without-pool', { variant: variant.name }));
  }
  const { subject } = variant;
  if (!subject) return;
  const known = [...runs, ...pooledRuns].map((run) => subjectOf(run, subject.by));
  if (!known.includes(subject.name))
    throw new Refusal(
      `There is no ${subject.by} "${subject.name}". The campaign has ${listSome(sortedIds(known), 30)}.`,
    );
}

export function labellerOf({ accounts }: Snapshot, { role, name }: NonNullable<Variant['labels']>): number {
  const found = [...accounts.values()].find((account) => account.role === role && account.name === name);
  if (!found) throw new Refusal(problem('no-labeller', { role, name }));
  return found.id;
}

export function qrelsOf(snapshot: Snapshot, variant: Variant): VariantQrels {
  checkSubject(snapshot, variant);
  const grades = new Map<string | null | undefined, Grade>(snapshot.scale.map((grade) => [grade.label, grade]));
  const standing = (label: string | null | undefined, state: TopicState, work: Work): Standing =>
    grades.get(label) ??
    (isInPool(work, state.panel) || work.documents.some((document) => state.sample?.has(document))
      ? 'unjudged'
      : undefined);
  if (variant.labels) {
    const seat = [labellerOf(snapshot, variant.labels)];
    return (state, work) => standing(opinionOf(work.events, seat)?.grade, state, work);
  }
  const counts = sourceTest(variant, snapshot.pooledRuns);
  return (state, work, document) => {
    const pairing = variant.direct && hasSource(work) ? state.paired.get(document) : undefined;
    const sources = pairing ? pairing.own : work;
    if (!sources || (pairing && !hasSource(sources))) return undefined;
    // Searches find what is relevant, so they must not decide what a smaller pool's sample consists of.
    const kept = counts(state.sample?.has(document) ? { ...sources, preliminary: false, interactive: false } : sources);
    return kept ? standing(work.verdict.grade, state, work) : undefined;
  };
}

export const isJudged = (standing: Standing): standing is Grade => typeof standing === 'object';
