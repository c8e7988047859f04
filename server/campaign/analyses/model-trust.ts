/** Whether a model's labels would have led to the same results as the final grades. */
import type { AgreementRequest, ModelTrust } from '../../../schema/api/analyses.ts';
import { range, sum } from '../../ir/collections.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { kendallTau, ranksOf } from '../../ir/statistics/correlation.ts';
import { mean } from '../../ir/statistics/means.ts';
import { parseVariant } from '../../ir/variants.ts';
import type { Snapshot } from '../state/snapshot.ts';
import type { Work } from '../state/topic-state.ts';
import { qrelsOf } from '../state/variant-qrels.ts';
import { labelsOf } from './filling.ts';
import { groupsByTask } from './run-filter.ts';
import { perTopic, scoreRuns } from './scoring.ts';
import { TOP } from './study-reading.ts';

/** Both sides are scored on the works that both graded, since a hole on one side alone would pass for a difference. */
export function trustIn(snapshot: Snapshot, model: string, request: AgreementRequest): ModelTrust[] {
  if (snapshot.runs.length === 0) return [];
  const { level = 'relaxed' } = request;
  const measure = parseMeasure(request.measure ?? 'nDCG@10');
  const labelOf = labelsOf(snapshot, model);
  const full = qrelsOf(snapshot, parseVariant('F'));
  const ifShared = (work: Work) => (labelOf(work) ? work : { ...work, verdict: { ...work.verdict, grade: null } });
  const { tasks } = scoreRuns(snapshot, {
    groups: groupsByTask(snapshot, {}),
    measures: [measure, parseMeasure(`judged@${TOP}`)],
    level,
    regrade: ({ works }) => works.map(ifShared),
    variants: [(state, work, document) => (work.verdict.grade === null ? full(state, work, document) : labelOf(work))],
  });
  return tasks
    .filter(({ topics }) => topics.length > 0)
    .map((task) => {
      const meansOf = (variant: number, measure = 0) =>
        task.runs.map((_, run) => mean(perTopic(task, run, variant, measure)));
      const [people, labels] = [meansOf(0), meansOf(1)];
      const [ranks, ranksByModel] = [ranksOf(people), ranksOf(labels)];
      const top = range(ranks.length).filter((run) => ranks[run]! <= TOP);
      const relevant = (variant: number) => sum(task.topics.map(({ variants }) => variants[variant]!.relevant));
      const among = (means: number[]) => top.map((run) => means[run]!);
      return {
        model,
        task: task.task,
        measure: measure.name,
        level,
        topics: task.topics.length,
        compared: mean(meansOf(0, 1)),
        tau: kendallTau(people, labels),
        tauTopTen: kendallTau(among(people), among(labels)),
        meanScore: mean(people),
        flattery: mean(labels) - mean(people),
        relevant: relevant(0),
        relevantByModel: relevant(1),
        runs: task.runs
          .map(({ name }, run) => ({
            run: name,
            score: people[run]!,
            rank: ranks[run]!,
            scoreByModel: labels[run]!,
            rankByModel: ranksByModel[run]!,
          }))
          .sort((a, b) => a.rank - b.rank),
      };
    });
}
