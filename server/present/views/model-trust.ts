import type { Agreement, ModelTrust } from '../../../schema/api/analyses.ts';
import type { Chart, Table, View } from '../../../schema/api/views.ts';
import { ordinal, percent, plural, printf, thousands } from '../../../schema/view/number.ts';
import { ENOUGH, EQUIVALENT_TAU, TOP } from '../../campaign/analyses/study-reading.ts';
import { measureLabel, scopeOf, table } from './table.ts';

/** Of the runs' top ten, the share that both must have graded for tau to say much. */
const ENOUGH_COMPARED = 0.5;

const figure = (value: number | null | undefined) => (typeof value === 'number' ? printf(value, 3) : 'n/a');

function verdictOn({ tau, tauTopTen, topics, runs, compared }: ModelTrust): string {
  const gaps = [
    topics < ENOUGH.topics && `only ${plural(topics, 'topic')}`,
    runs.length < ENOUGH.runs && `only ${plural(runs.length, 'run')}`,
    compared < ENOUGH_COMPARED && `only ${percent(compared)} of the runs' top ten graded by both`,
  ].filter(Boolean);
  if (tau === null) return 'The runs cannot be ranked, so nothing shows whether it can be trusted.';
  if (gaps.length > 0) return `The evidence is too thin to trust it here: ${gaps.join('; ')}.`;
  if (tau < EQUIVALENT_TAU) return 'It cannot be trusted to rank these runs.';
  return (tauTopTen ?? 0) < EQUIVALENT_TAU
    ? 'It can be trusted to tell good runs from poor ones, but not to order the best.'
    : 'It ranks these runs as people do, the best included.';
}

function readTrust(trust: ModelTrust, kappa: number | null | undefined): string[] {
  const { model, measure, tau, tauTopTen, flattery, meanScore, runs } = trust;
  const winner = runs[0]!;
  const figures = [
    `Kappa against the final grades is ${figure(kappa)}.`,
    `By ${measure}, tau is ${figure(tau)} over ${plural(runs.length, 'run')}${runs.length > TOP ? ` and ${figure(tauTopTen)} over the top ten` : ''}; ${EQUIVALENT_TAU} is the usual mark for equivalent rankings.`,
    winner.rankByModel > 1 && `It puts the winner, ${winner.run}, ${ordinal(winner.rankByModel)}.`,
    `It ${flattery < 0 ? 'lowers' : 'flatters'} scores by ${printf(Math.abs(flattery), 4)} on average, from ${printf(meanScore, 4)} to ${printf(meanScore + flattery, 4)}, and calls ${plural(trust.relevantByModel, 'document')} relevant where people call ${thousands(trust.relevant)}.`,
  ];
  return [`The model ${model} (${scopeOf(trust, trust)}): ${verdictOn(trust)}`, figures.filter(Boolean).join(' ')];
}

function chartOf(trust: ModelTrust): Chart {
  const { model, measure, runs } = trust;
  return {
    id: 'model-scores',
    title: `${measureLabel(measure)} by the final grades and by the model ${model} (${scopeOf(trust, trust)})`,
    kind: 'lines',
    x: 'Rank by the final grades',
    y: measureLabel(measure),
    points: [
      ...runs.map(({ run, score }, index) => ({ x: index + 1, y: score, series: 'final grades', label: run })),
      ...runs.map(({ run, scoreByModel: y }, index) => ({ x: index + 1, y, series: `model ${model}`, label: run })),
    ],
  };
}

export function trustView({ modelTrust = [], modelsAgainstFinal }: Agreement): View {
  const [first] = modelTrust;
  if (!first) return { tables: [], charts: [], reading: [] };
  const kappaOf = ({ model }: ModelTrust) => modelsAgainstFinal.find(({ assessors }) => assessors[0] === model)!.kappa;
  const summary: Table = table(
    'models',
    `Models against the final grades, by ${first.measure} (${first.level})`,
    {
      Model: 'text',
      Task: 'text',
      Topics: 'count',
      Runs: 'count',
      Compared: 'percent',
      Kappa: 'score',
      tau: 'score',
      'tau, top ten': 'score',
      'Mean score': 'score',
      Flattery: 'change',
    },
    modelTrust.map((trust) => [
      trust.model,
      trust.task,
      trust.topics,
      trust.runs.length,
      trust.compared,
      kappaOf(trust),
      trust.tau,
      trust.tauTopTen,
      trust.meanScore,
      trust.flattery,
    ]),
    "Runs are scored on the works that both graded. Compared: those works' share of the runs' top ten. Kappa is over all tasks. Top ten: the best runs by the final grades. Flattery: what the model's labels add to the mean score.",
  );
  // Each model's task with the most runs speaks for it.
  const largest = modelTrust.filter(
    (trust) =>
      trust ===
      modelTrust.filter(({ model }) => model === trust.model).sort((a, b) => b.runs.length - a.runs.length)[0],
  );
  return {
    tables: [summary],
    charts: largest.filter(({ runs }) => runs.length > 1).map(chartOf),
    reading: largest.flatMap((trust) => readTrust(trust, kappaOf(trust))),
  };
}
