import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { PoolReport, PoolSettings } from '../../schema/api/pool.ts';
import type { ReplyOf } from '../../schema/api/routes.ts';
import { type Message, problemsOf } from '../../schema/problems/message.ts';
import { plural, thousands } from '../../schema/view/number.ts';
import { api } from '../shared/api.ts';
import '../shared/data-table.ts';
import { Screen } from '../shared/element.ts';
import { checkField, numberField, selectField, shareField, textField, Values, withValues } from '../shared/forms.ts';
import { Action, emptyState, Loader, warningList } from '../shared/tasks.ts';

const TYPING_PAUSE_MS = 300;

const WAYS = [
  ['whole', 'Every work, to one depth'],
  ['yield', 'Deeper while a topic yields'],
  ['sample', 'A sample of a deep pool'],
] as const;

type Way = (typeof WAYS)[number][0];

const WAY_HINTS: Record<Way, string> = {
  whole: 'The usual way. Every measure can be used.',
  yield:
    'Each topic goes deeper by itself until it runs dry. This finds more for the same hours, but the cost is known only at the end.',
  sample:
    'The cost is known beforehand, but scores are estimates, by xinfAP and infNDCG alone. 10:1,100:0.2 judges all of ranks 1 to 10, and a fifth of ranks 11 to 100.',
};

const USUAL_YIELD = 0.05;

const wayOf = ({ minYield, sample }: PoolSettings): Way =>
  sample ? 'sample' : minYield === undefined ? 'whole' : 'yield';

const firstLayer = (depth: number) => Math.ceil(depth / 10);

const usualSample = (depth: number) => (depth > 1 ? `${firstLayer(depth)}:1,${depth}:0.2` : '1:0.2');

function settingsIn(values: Values): PoolSettings {
  const [depth = 100, maxSize, minDepth, step] = ['depth', 'maxSize', 'minDepth', 'step'].map((name) =>
    values.number(name),
  );
  const byWay: Record<Way, Partial<PoolSettings>> = {
    whole: maxSize === undefined ? {} : { maxSize, minDepth: minDepth ?? Math.ceil(depth * 0.7), step },
    yield: {
      minYield: values.number('minYield') ?? USUAL_YIELD,
      minDepth: minDepth ?? Math.min(10, depth),
      step,
      maxSize,
    },
    sample: { sample: values.text('sample') ?? usualSample(depth) },
  };
  const way = byWay[values.text<Way>('way')!];
  if (way.sample && maxSize !== undefined) Object.assign(way, byWay.whole);
  return { depth, ...way, runsPerGroup: values.number('runsPerGroup'), lastResortTasks: values.list('lastResort') };
}

const budgetField = (maxSize?: number) =>
  numberField('Budget: most works in a topic', 'maxSize', maxSize, { placeholder: 'none' });

const stepField = (step?: number) => numberField('In steps of', 'step', step, { placeholder: '10' });

const loweringFields = ({ maxSize, minDepth, step }: Partial<PoolSettings>) => [
  budgetField(maxSize),
  numberField('Over budget, lower the depth to at least', 'minDepth', minDepth, { placeholder: '70% of it' }),
  stepField(step),
];

/** `built` fills the fields of the way that it was built in. `depth` is as typed. */
function fieldsOfWay(way: Way, built: PoolSettings, depth: number) {
  const own: Partial<PoolSettings> = wayOf(built) === way ? built : {};
  if (way === 'whole') return loweringFields(own);
  if (way === 'sample')
    return [
      textField('Strata, as last rank:share', 'sample', own.sample, { placeholder: usualSample(depth) }),
      own.maxSize === undefined ? nothing : loweringFields(own),
    ];
  return [
    numberField('Start at depth', 'minDepth', own.minDepth, { placeholder: String(Math.min(10, depth)) }),
    stepField(own.step),
    shareField('While this share of a layer is relevant', 'minYield', own.minYield, String(USUAL_YIELD)),
    budgetField(own.maxSize),
  ];
}

const commonFields = (built: PoolSettings) => [
  numberField('Depth: documents from each run', 'depth', built.depth, { required: true }),
  numberField('Runs per group and task', 'runsPerGroup', built.runsPerGroup, { placeholder: 'all' }),
  selectField('What is judged', 'way', WAYS, wayOf(built)),
];

const lastResortFields = (tasks: readonly string[], { lastResortTasks }: PoolSettings) => html`
  <fieldset>
    <legend>Last resort: pooled only for a group with no other run</legend>
    ${tasks.map((task) => checkField(task, 'lastResort', lastResortTasks?.includes(task), task))}
  </fieldset>
`;

const preview = ({ result, view }: ReplyOf<'POST /api/pool/preview'>) => html`
  <div class="notice" role="status">
    <div><b>Preview.</b> ${view.reading.join(' ')}</div>
  </div>
  ${warningList(result.warnings)}
  <pb-table .table=${view.tables[0]}></pb-table>
`;

function noRuns() {
  const ways = html`
    <a class="button primary" href="/import">Import runs</a>
    <a class="button" href="/runs">Add baselines</a>
  `;
  return emptyState('There are no runs to pool', 'Import runs, or add baselines.', ways);
}

/** What only building tells, and no preview. */
const AFTERMATH = ['final-grades-changed', 'texts-awaited', 'texts-missing'];

@customElement('pb-pool')
export default class PoolScreen extends Screen {
  private settings: PoolSettings = { depth: 100 };
  private pause: ReturnType<typeof setTimeout> | undefined;
  private aftermath: Message[] = [];
  private readonly building = new Action(this);

  private readonly campaign = new Loader(this, async () => {
    const [{ pool }, { tasks }] = await Promise.all([api('GET /api/pool'), api('GET /api/analysis-choices')]);
    this.settings = pool?.result.settings ?? this.settings;
    if (tasks.length > 0) void this.preview.load();
    return { built: pool?.result, tasks, initial: this.settings };
  });

  private readonly preview = new Loader(this, () => api('POST /api/pool/preview', this.settings), 'on demand');

  private async changed(values: Values): Promise<void> {
    this.settings = settingsIn(values);
    this.requestUpdate();
    // Another way brings fields of its own, and takes the old ones' values with them.
    await this.updateComplete;
    this.settings = settingsIn(new Values(values.form));
    clearTimeout(this.pause);
    this.pause = setTimeout(this.preview.load, TYPING_PAUSE_MS);
  }

  private build(values: Values): void {
    void this.building.run(async () => {
      const { result } = await api('POST /api/pool', settingsIn(values));
      const next = this.campaign.value!.built ? '' : ' Next, add people and assign the topics.';
      const drawn = result.sample
        ? `, of which ${thousands(result.sample.strata.reduce((all, { sampled }) => all + sampled, 0))} are to be judged`
        : '';
      this.campaign.value!.built = result;
      this.aftermath = problemsOf(result.warnings).filter(({ code }) => AFTERMATH.includes(code));
      return `The pool is built: ${plural(result.works, 'work')}${drawn}.${next}`;
    });
  }

  private form(built: PoolReport | undefined, tasks: readonly string[], initial: PoolSettings) {
    const hint = built
      ? `The current pool has ${plural(built.works, 'work')}. Building again keeps every judgment and queues only the new works.`
      : 'No pool is built yet. Try settings; nothing changes until you build.';
    const way = wayOf(this.settings);
    return html`
      <form class="card stack" @input=${withValues(this, this.changed)} @submit=${withValues(this, this.build)}>
        <p class="hint">${hint}</p>
        <div class="fields">${commonFields(initial)} ${keyed(way, fieldsOfWay(way, initial, this.settings.depth))}</div>
        <p class="hint">${WAY_HINTS[way]}</p>
        ${tasks.length > 1 ? lastResortFields(tasks, initial) : nothing}
        <div class="row">
          <button class="primary" ?disabled=${this.building.busy}>Build this pool</button>
          ${this.building.render()}
        </div>
        ${warningList(this.aftermath)}
      </form>
      <div class="stack" aria-busy=${this.preview.busy}>${this.preview.render(preview)}</div>
    `;
  }

  override render() {
    const content = this.campaign.render(({ built, tasks, initial }) =>
      tasks.length > 0 ? this.form(built, tasks, initial) : noRuns(),
    );
    return html`
      <div class="page">
        <h1>Pool</h1>
        ${content}
      </div>
    `;
  }
}
