import type { Agreement, AgreementRequest, PairAgreement } from '../../../schema/api/analyses.ts';
import { printf } from '../../../schema/view/number.ts';
import { topicsInOrder } from '../../../schema/view/reading-order.ts';
import { getOrAdd, pairsOf } from '../../ir/collections.ts';
import { blindOpinionOf, gradersOf } from '../../ir/opinions.ts';
import { compareIds, sortedIds } from '../../ir/order.ts';
import { listSome } from '../../ir/refusal.ts';
import type { Scale } from '../../ir/scale.ts';
import { ordinalAlpha } from '../../ir/statistics/agreement.ts';
import { changedAfterSeeing } from '../../ir/verdict.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { loadTopic } from '../state/topic-state.ts';
import { GradePairs, NEAR_CHANCE } from './grade-pairs.ts';
import { trustIn } from './model-trust.ts';

/** One work's blind grades, by name. */
type Item = Map<string, string | null>;

const namesIn = (items: readonly Item[]) => sortedIds(items.flatMap((item) => [...item.keys()]));

/** A work counts as left out for two people only on topics where both took part. */
function pairwise(scale: Scale, topics: readonly Item[][]): PairAgreement[] {
  const pairs = new Map<string, GradePairs>();
  for (const items of topics) {
    for (const [first, second] of pairsOf(namesIn(items))) {
      const grades = getOrAdd(pairs, `${first}\n${second}`, () => new GradePairs(scale));
      for (const item of items) grades.add(item.get(first), item.get(second));
    }
  }
  return [...pairs]
    .sort(([a], [b]) => compareIds(a, b))
    .map(([names, grades]) => grades.agreement(names.split('\n')))
    .filter(({ items }) => items > 0);
}

function alphaOf(scale: Scale, items: readonly Item[], models: readonly string[]): Agreement['alpha'] {
  const byPeople = items
    .map((item): Item => new Map([...item].filter(([name, grade]) => grade && !models.includes(name))))
    .filter(({ size }) => size > 0);
  const shared = byPeople.filter(({ size }) => size > 1);
  const positions = shared.map((item) =>
    [...item.values()].map((grade) => scale.findIndex(({ label }) => label === grade)),
  );
  return {
    value: ordinalAlpha(positions, scale.length),
    assessors: namesIn(shared).length,
    items: shared.length,
    leftOut: byPeople.length - shared.length,
  };
}

export function agreement(snapshot: Snapshot, request: AgreementRequest = {}): Agreement {
  const { scale, modelNames: models } = snapshot;
  const againstFinal = models.map((model) => ({ model, grades: new GradePairs(scale) }));
  let changed = 0;
  const byTopic = snapshot.topicsWithWork.map((topic) => {
    const items = loadTopic(snapshot, topic).works.map(({ events, verdict }) => {
      const item: Item = new Map();
      for (const person of gradersOf(events)) {
        if (changedAfterSeeing(events, [person])) changed++;
        const opinion = blindOpinionOf(events, [person]);
        if (opinion) item.set(snapshot.nameOf(person), opinion.grade);
      }
      for (const { model, grades } of againstFinal) if (item.has(model)) grades.add(item.get(model), verdict.grade);
      return item;
    });
    return { topic, items: items.filter(({ size }) => size > 0) };
  });
  const pairs = pairwise(
    scale,
    byTopic.map(({ items }) => items),
  );
  const topics = byTopic
    .map(({ topic, items }) => ({ topic, pairs: pairwise(scale, [items]), alpha: alphaOf(scale, items, models) }))
    .filter((topic) => topic.pairs.length > 0);
  const threshold = `kappa below ${NEAR_CHANCE.kappa} on ${NEAR_CHANCE.items} or more works`;
  const hasModel = ({ assessors }: PairAgreement) => assessors.some((name) => models.includes(name));
  const doubts = (subject: string, isMeant: (pair: PairAgreement) => boolean) => {
    const doubtful = topics.flatMap(({ topic, pairs }) =>
      pairs.some((pair) => pair.nearChance && isMeant(pair)) ? topic : [],
    );
    return doubtful.length > 0
      ? [`${subject} is near chance (${threshold}) on topic ${listSome(topicsInOrder(doubtful), 12)}.`]
      : [];
  };
  const warnings = [
    ...pairs
      .filter(({ nearChance }) => nearChance)
      .map(
        ({ assessors, kappa }) =>
          `${assessors.join(' and ')} agree at near chance (${printf(kappa!, 3)}; ${threshold}). Check that their grades belong to the right documents, and that they read the topics alike.`,
      ),
    ...doubts('Agreement', (pair) => !hasModel(pair)),
    ...doubts('Agreement with a model', hasModel),
  ];
  const modelsAgainstFinal = againstFinal
    .map(({ model, grades }) => grades.agreement([model, 'final']))
    .filter(({ items }) => items > 0);
  const modelTrust = modelsAgainstFinal.flatMap(({ assessors: [model] }) => trustIn(snapshot, model!, request));
  return {
    pairs,
    grades: scale.map(({ label }) => label),
    models,
    modelsAgainstFinal,
    alpha: alphaOf(
      scale,
      byTopic.flatMap(({ items }) => items),
      models,
    ),
    changedAfterSeeing: changed,
    topics,
    warnings,
    ...(modelTrust.length > 0 && { modelTrust }),
  };
}
