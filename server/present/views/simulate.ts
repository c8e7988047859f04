import type { Simulation } from '../../../schema/api/analyses.ts';
import type { Chart, View } from '../../../schema/api/views.ts';
import { shortPercent } from '../../../schema/view/deepening.ts';
import { plural } from '../../../schema/view/number.ts';
import { table } from './table.ts';

const NAMES: Record<string, string> = { depth: 'depth-k', mtf: 'move-to-front', maxmean: 'MaxMean', yield: 'by yield' };
const ENOUGH_TAU = 0.9;

export function simulateView({
  measure,
  level,
  seed,
  unjudged,
  neverJudged,
  yieldRule,
  selection,
  tasks,
}: Simulation): View {
  const scope = [measure, selection, level].filter(Boolean).join(', ');
  const flat = tasks.flatMap(({ task, strategies }) =>
    strategies.flatMap(({ strategy, points }) =>
      points.map((point) => ({ task, strategy: NAMES[strategy]!, ...point })),
    ),
  );
  const chart = (
    task: string,
    id: string,
    y: string,
    valueAt: (point: (typeof flat)[number]) => number | null,
  ): Chart => ({
    id,
    title: `${y} against cost (task ${task}, ${scope})`,
    kind: 'lines',
    x: 'Judgments spent',
    y,
    points: flat.flatMap((point) =>
      point.task !== task || valueAt(point) === null
        ? []
        : { x: point.judgments, y: valueAt(point)!, series: point.strategy, label: `${point.budget} a topic` },
    ),
  });
  const advice = tasks.map(({ task, strategies }) => {
    const budgets = strategies.flatMap(({ strategy, points }) => {
      const enough = points[points.findLastIndex(({ tau }) => (tau ?? 0) < ENOUGH_TAU) + 1];
      return enough ? `${NAMES[strategy]} from ${enough.budget} judgments a topic` : [];
    });
    return budgets.length > 0
      ? `Task ${task}: tau stays at or above ${ENOUGH_TAU} with ${budgets.join('; ')}.`
      : `Task ${task}: no strategy holds tau at ${ENOUGH_TAU} within these budgets and the pool's depth.`;
  });
  const treatment = unjudged === 'skip' ? 'is skipped at no cost' : 'costs a judgment and counts as not relevant';
  return {
    tables: [
      table(
        'simulation',
        `Pooling strategies, replayed (${scope}, seed ${seed})`,
        {
          Task: 'text',
          Strategy: 'text',
          'Budget a topic': 'count',
          Judgments: 'count',
          'Relevant found': 'count',
          Coverage: 'percent',
          tau: 'score',
          tau_AP: 'score',
        },
        flat.map((point) => [
          point.task,
          point.strategy,
          point.budget,
          point.judgments,
          point.relevant,
          point.coverage,
          point.tau,
          point.tauAP,
        ]),
        'Coverage and tau are against F.',
      ),
    ],
    charts: tasks
      .flatMap(({ task }) => [
        chart(task, 'tau', "Kendall's tau", ({ tau }) => tau),
        chart(task, 'found', 'Relevant documents found', ({ relevant }) => relevant),
      ])
      .filter(({ points }) => points.length > 0),
    reading: [
      ...advice,
      ...(yieldRule
        ? [
            `By yield, a topic starts at depth ${yieldRule.minDepth} and goes ${yieldRule.step} deeper while at least ${shortPercent(yieldRule.minYield)} of its last layer is relevant. It may stop short of its budget, so compare the strategies by judgments spent.`,
          ]
        : []),
      `Strategies draw on the pooled runs down to the pool's depth. A work there that was never judged ${treatment} (${plural(neverJudged, 'such work')}).`,
    ],
  };
}
