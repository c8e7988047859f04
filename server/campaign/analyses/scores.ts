import type { Scores, ScoresRequest } from '../../../schema/api/analyses.ts';
import { parseMeasure } from '../../ir/measures/catalogue.ts';
import { ELEVEN_POINTS } from '../../ir/measures/formulas.ts';
import { ranksOf } from '../../ir/statistics/correlation.ts';
import { MEANS, type MeanName, SCALES } from '../../ir/statistics/means.ts';
import { confidenceInterval, holmAgainst } from '../../ir/statistics/significance.ts';
import type { Snapshot } from '../state/snapshot.ts';
import { scoreFilled } from './filling.ts';
import { describeFilter, groupsByTask } from './run-filter.ts';
import { usualMeasure } from './samples.ts';
import { perTopic } from './scoring.ts';

/** The measures of a recall-precision curve. */
export const CURVE = ELEVEN_POINTS.map((point) => `iP@${point}`);

/** Each run's interval and its p-value against the best, on the scale on which the mean is a plain one. */
function uncertainty(byRun: number[][], means: number[], mean: MeanName) {
  const { to, from } = SCALES[mean];
  const scaled = byRun.map((scores) => scores.map(to));
  return {
    intervals: scaled.map((scores) => confidenceInterval(scores)?.map(from) ?? null),
    pAgainstBest: holmAgainst(scaled, ranksOf(means).indexOf(1)),
  };
}

/** Runs are ranked by the first measure. Without `tested`, they have no intervals or p-values. */
export function leaderboard(snapshot: Snapshot, request: ScoresRequest, tested = true): Scores {
  const { level = 'relaxed', mean = 'arithmetic', minRigid, fillWith } = request;
  const measures = [
    ...new Map(
      (request.measure?.length ? request.measure : [usualMeasure(snapshot, fillWith)])
        .map(parseMeasure)
        .map((measure) => [measure.name, measure]),
    ).values(),
  ];
  const scored = scoreFilled(snapshot, fillWith, {
    groups: groupsByTask(snapshot, request),
    measures,
    level,
    minRigid,
    bestOfGroupBy: request.bestOfGroup ? mean : undefined,
  });
  const tasks = scored.tasks.map((task, index) => {
    const topics = task.topics.map(({ topic }) => topic);
    if (topics.length === 0) return { task: task.task, topics: 0, runs: [] };
    const columns = measures.map(({ name, aboutJudging }, measure) => {
      const byRun = task.runs.map((_, run) => perTopic(task, run, 0, measure));
      const means = byRun.map(MEANS[mean]);
      return { name, aboutJudging, byRun, means, ...(tested && uncertainty(byRun, means, mean)) };
    });
    const byMeasure = <T>(pick: (column: (typeof columns)[number]) => T) =>
      Object.fromEntries(columns.map((column) => [column.name, pick(column)]));
    const byTopic = (scores: number[]) => Object.fromEntries(topics.map((topic, place) => [topic, scores[place]!]));
    const ranks = ranksOf(columns[0]!.means);
    const runs = task.runs.map(({ name, group, fields }, run) => ({
      run: name,
      group,
      fields,
      rank: ranks[run]!,
      scores: byMeasure(({ means }) => means[run]!),
      intervals: byMeasure(({ intervals }) => intervals?.[run] ?? null),
      pAgainstBest: byMeasure(({ pAgainstBest, aboutJudging }) =>
        aboutJudging ? null : (pAgainstBest?.[run] ?? null),
      ),
      ...(request.perTopic && { perTopic: byMeasure(({ byRun }) => byTopic(byRun[run]!)) }),
      ...(scored.topTen && { topTen: scored.topTen(index, run) }),
    }));
    return { task: task.task, topics: topics.length, runs: runs.sort((a, b) => a.rank - b.rank) };
  });
  const names = measures.map(({ name }) => name);
  return {
    measures: names,
    level,
    mean,
    ...describeFilter(request),
    tasks,
    warnings: scored.warnings,
    ...(fillWith && { filledWith: fillWith }),
  };
}

/** Scores by the request's first measure and those of CURVE. */
export const curves = (snapshot: Snapshot, request: ScoresRequest): Scores =>
  leaderboard(
    snapshot,
    { ...request, measure: [request.measure?.[0] ?? usualMeasure(snapshot), ...CURVE], perTopic: false },
    false,
  );
