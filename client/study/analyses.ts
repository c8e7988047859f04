/** Each analysis: its controls, its request and its command. The address's parameters are the request's own. */
import { html, nothing } from 'lit';
import type { AnalysisChoices } from '../../schema/api/analyses.ts';
import {
  checkField,
  levelField,
  minRigidField,
  numberField,
  selectField,
  shareField,
  textField,
} from '../shared/forms.ts';

export interface Analysis {
  title: string;
  lead: string;
  route: 'GET /api/study' | 'GET /api/scores' | 'GET /api/compare' | 'GET /api/simulate' | 'GET /api/agreement';
  /** The tables to show before the rest. */
  first?: string[];
  /** The parameters that it takes. */
  names: string[];
  defaults(choices: AnalysisChoices): Record<string, string[]>;
  /** Drops or adds the parameters that a change of the form implies. */
  settle?(request: Record<string, string[]>, choices: AnalysisChoices): Record<string, string[]>;
  /** The few that are always in sight. */
  controls(state: URLSearchParams, choices: AnalysisChoices): unknown;
  /** The rest, folded away under a heading. */
  more?: { heading: string; controls(state: URLSearchParams, choices: AnalysisChoices): unknown };
}

const MEASURES = [
  'AP',
  'Q',
  'nDCG',
  'nDCG@10',
  'nERR@10',
  'P@10',
  'recall@100',
  'R-precision',
  'RR',
  'bpref',
  'infAP',
  'xinfAP',
  'infNDCG',
  'RBP',
  'binary-RBP@0.8',
  'RBP-residual',
  'judged@10',
  '11pt',
  '11pt-v9',
  'condensed-AP',
];
const ESTIMATES = ['xinfAP', 'infNDCG'];
const SCOPE = ['measure', 'level', 'minRigid', 'group', 'fields', 'bestOfGroup'];
const SWITCHES = ['perTopic', 'bestOfGroup', 'all'];

const chosen = (state: URLSearchParams, name: string) => state.get(name) ?? undefined;

const task = (state: URLSearchParams, { tasks }: AnalysisChoices) =>
  tasks.length > 1 ? selectField('Task', 'task', tasks, chosen(state, 'task')) : nothing;

const measure = (state: URLSearchParams, { sampled }: Pick<AnalysisChoices, 'sampled'> = {}) =>
  textField('Measure', 'measure', chosen(state, 'measure'), {
    placeholder: sampled && !state.get('fillWith') ? 'xinfAP' : 'AP',
    suggestions: MEASURES,
  });

const level = (state: URLSearchParams) => levelField([['', 'relaxed'], 'rigid'], chosen(state, 'level'));

const fillWith = (state: URLSearchParams, { models = [] }: AnalysisChoices) => {
  const offered = [...new Set([...models, ...state.getAll('fillWith')])];
  return offered.length > 0
    ? selectField('Fill holes with a model', 'fillWith', [['', 'no'], ...offered], chosen(state, 'fillWith'))
    : nothing;
};

const bestOfGroup = (state: URLSearchParams) =>
  checkField('Best of each group', 'bestOfGroup', state.has('bestOfGroup'));

/** The topics and the runs. A filter is offered only where it could tell runs apart. */
function filters(state: URLSearchParams, { runs }: AnalysisChoices) {
  const filter = (legend: string, name: 'group' | 'fields') => {
    const values = [...new Set(runs.map((run) => run[name]))].sort();
    return values.length > 1 || state.has(name) ? boxes(legend, name, state, values.filter(Boolean)) : nothing;
  };
  return [
    minRigidField(chosen(state, 'minRigid')),
    filter('Only runs of these groups', 'group'),
    filter('Only runs of these topic fields', 'fields'),
  ];
}

const mean = (state: URLSearchParams) =>
  selectField('Mean', 'mean', [['', 'arithmetic'], 'geometric'], chosen(state, 'mean'));

const seed = (state: URLSearchParams) => numberField('Seed', 'seed', chosen(state, 'seed'), { placeholder: '1' }, 0);

/** Whatever the address names is offered too. */
function boxes(legend: string, name: string, state: URLSearchParams, offered: readonly string[]) {
  const ticked = state.getAll(name);
  return html`
    <fieldset class="boxes">
      <legend>${legend}</legend>
      ${[...new Set([...offered, ...ticked])].map((value) => checkField(value, name, ticked.includes(value), value))}
    </fieldset>
  `;
}

const anotherVariant = () => html`
  <label class="field">
    <span>Another variant</span>
    <input name="variant" placeholder="such as P@30" @change=${clearAfterwards} />
  </label>
`;

const VARIANT_KEY = html`
  <p class="hint">
    F is every judgment. F-I leaves out what only interactive search found, and F-group=X what only that group's runs
    found. P is what the runs found, and P@10 their top ten.
  </p>
`;

const NEVER_JUDGED = [
  ['', 'cost a judgment, not relevant'],
  ['skip', 'are skipped'],
] as const;

const firstTask = ({ tasks, runs }: AnalysisChoices): Record<string, string[]> => {
  const size = (name: string) => runs.filter((run) => run.task === name).length;
  return tasks.length > 1 ? { task: tasks.toSorted((a, b) => size(b) - size(a)).slice(0, 1) } : {};
};

export const ANALYSES: Record<string, Analysis> = {
  study: {
    title: 'Study',
    lead: 'Would the runs rank the same with a smaller pool, or if a group had not taken part?',
    route: 'GET /api/study',
    first: ['summary', 'conclusions', 'rankings'],
    names: ['task', ...SCOPE, 'mean', 'leaveOut', 'variant', 'fillWith'],
    defaults: firstTask,
    controls: (state, choices) => [
      task(state, choices),
      measure(state, choices),
      level(state),
      fillWith(state, choices),
      bestOfGroup(state),
    ],
    more: {
      heading: 'Variants, runs and topics',
      controls: (state, choices) => [
        boxes('Leave out each', 'leaveOut', state, ['group', 'run', 'task']),
        boxes('Variants (none ticked: the full set)', 'variant', state, choices.variants),
        anotherVariant(),
        VARIANT_KEY,
        mean(state),
        filters(state, choices),
      ],
    },
  },
  scores: {
    title: 'Scores',
    lead: 'Every run against the final judgments, ranked by the first measure.',
    route: 'GET /api/scores',
    names: ['task', ...SCOPE, 'mean', 'perTopic', 'fillWith'],
    defaults: (choices) => ({
      ...firstTask(choices),
      measure: choices.sampled ? ESTIMATES : ['AP', 'Q', 'nDCG@10', 'P@10'],
    }),
    controls: (state, choices) => [
      task(state, choices),
      level(state),
      fillWith(state, choices),
      bestOfGroup(state),
      checkField('By topic', 'perTopic', state.has('perTopic')),
    ],
    more: {
      heading: 'Measures, runs and topics',
      controls: (state, choices) => [
        boxes('Measures', 'measure', state, MEASURES),
        mean(state),
        filters(state, choices),
      ],
    },
    settle(request) {
      if (!request.fillWith!.some(Boolean)) return request;
      // An estimate has no holes to fill.
      const plain = request.measure!.filter((name) => !ESTIMATES.includes(name));
      return { ...request, measure: plain.length > 0 ? plain : ['AP'] };
    },
  },
  compare: {
    title: 'Compare',
    lead: 'Is one run really better than another? Tick two or more that search the same documents, or take all of them, or the best of each group.',
    route: 'GET /api/compare',
    names: ['run', 'all', 'task', ...SCOPE, 'seed'],
    defaults: (choices) => ({
      run: choices.runs
        .filter((run) => run.task === (firstTask(choices).task?.[0] ?? run.task))
        .slice(0, 2)
        .map(({ name }) => name),
    }),
    controls(state, choices) {
      const many = state.has('all') || state.has('bestOfGroup');
      const names = choices.runs.map(({ name }) => name);
      return [
        measure(state, choices),
        level(state),
        checkField('All runs', 'all', state.has('all')),
        bestOfGroup(state),
        many ? task(state, choices) : boxes('Runs', 'run', state, names),
      ];
    },
    more: { heading: 'Seed, runs and topics', controls: (state, choices) => [seed(state), filters(state, choices)] },
    settle(request, choices) {
      const many = request.all!.length + request.bestOfGroup!.length > 0;
      if (many) return { ...request, run: [], ...(request.task!.length === 0 && firstTask(choices)) };
      return { ...request, task: [] };
    },
  },
  simulate: {
    title: 'Simulate',
    lead: 'How many judgments would have been enough? The finished judgments are replayed under other ways of pooling.',
    route: 'GET /api/simulate',
    names: ['task', ...SCOPE, 'unjudged', 'seed', 'minYield', 'minDepth', 'step'],
    defaults: firstTask,
    controls: (state, choices) => [
      task(state, choices),
      measure(state),
      level(state),
      selectField('Works never judged', 'unjudged', NEVER_JUDGED, chosen(state, 'unjudged')),
      shareField('Also deepen by a yield of', 'minYield', chosen(state, 'minYield'), 'such as 0.05'),
      bestOfGroup(state),
    ],
    more: {
      heading: 'Layers, seed, runs and topics',
      controls: (state, choices) => [
        numberField('By yield: start at depth', 'minDepth', chosen(state, 'minDepth'), { placeholder: 'one step' }),
        numberField('By yield: in steps of', 'step', chosen(state, 'step'), { placeholder: 'a tenth of the depth' }),
        seed(state),
        filters(state, choices),
      ],
    },
  },
  agreement: {
    title: 'Agreement',
    lead: "How far assessors, and any model's labels, agree on the works that they share.",
    route: 'GET /api/agreement',
    names: ['measure', 'level'],
    defaults: () => ({}),
    controls: (state, { models }) =>
      models
        ? [
            textField("Measure for a model's ranking", 'measure', chosen(state, 'measure'), {
              placeholder: 'nDCG@10',
              suggestions: MEASURES,
            }),
            level(state),
          ]
        : nothing,
  },
};

/** The form reads the value first; it then shows as a ticked box. */
function clearAfterwards({ target }: Event): void {
  setTimeout(() => Object.assign(target as HTMLInputElement, { value: '' }));
}

const forShell = (word: string) => (/^[\w@%+=:,./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

export function commandOf(name: string, request: Record<string, string[]>): string {
  const words = Object.entries(request).flatMap(([parameter, values]) => {
    const flag = `--${parameter.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
    return values.flatMap((value) =>
      parameter === 'run' ? [value] : SWITCHES.includes(parameter) ? [flag] : [flag, value],
    );
  });
  return ['poolbench', name, ...words.map(forShell)].join(' ');
}
