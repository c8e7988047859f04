import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Progress, Stage } from '../../schema/api/people.ts';
import type { Column, Table } from '../../schema/api/views.ts';
import { plural, printf } from '../../schema/view/number.ts';
import { inTopicOrder } from '../../schema/view/reading-order.ts';
import { api, queryString } from '../shared/api.ts';
import { bitByBit } from '../shared/bit-by-bit.ts';
import '../shared/data-table.ts';
import { changeTable } from '../../schema/view/changed-grade.ts';
import { Screen } from '../shared/element.ts';
import { Follower, LOAD_TIMEOUT_MS } from '../shared/follower.ts';
import { emptyState } from '../shared/tasks.ts';
import './yield-panel.ts';

type TopicProgress = Progress['topics'][number];

const STAGES: Record<Stage, [label: string, tone: string]> = {
  unpooled: ['Not pooled', ''],
  unassigned: ['Unassigned', 'attention'],
  judging: ['Judging', ''],
  reconciling: ['Reconciling', 'attention'],
  finished: ['Finished', 'good'],
};

const ASSESSOR_COLUMNS: Record<string, Column['format']> = {
  Assessor: 'text',
  Topics: 'count',
  Judged: 'count',
  Of: 'count',
  'Active hours': 'decimal',
  'Works an hour': 'decimal',
  'Hours left': 'decimal',
  'Last active': 'text',
};

const assessorTable = ({ assessors }: Progress): Table => ({
  id: 'assessors',
  title: 'Assessors',
  columns: Object.entries(ASSESSOR_COLUMNS).map(([heading, format]) => ({ heading, format })),
  rows: assessors.map(({ name, topics, judged, works, activeHours, worksPerHour, hoursLeft, lastActive }) => [
    name,
    topics,
    judged,
    works,
    activeHours,
    worksPerHour,
    hoursLeft,
    lastActive ? new Date(lastActive).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' }) : 'never',
  ]),
  note: 'Pace and time left count active time only.',
});

const disputesOf = (topic: string, text: string) => html`<a href="/reconcile${queryString({ topic })}">${text}</a>`;

function concernsOf({
  topic,
  nearChance,
  cannotJudge,
  revisit,
  choices,
  changedAfterSeeing,
  searchAdvice,
  secondLooks,
}: TopicProgress) {
  const toAgreement = html`<a href="/agreement">See the agreement</a>`;
  const toUnjudgeable = disputesOf(topic, `settle ${plural(cannotJudge, 'work')} marked "cannot judge"`);
  const toRulings = disputesOf(topic, plural(revisit, 'ruling'));
  return [
    nearChance && html`Topic ${topic}: agreement is near chance. ${toAgreement}, and check how the two read the topic.`,
    cannotJudge > 0 && html`Topic ${topic}: ${toUnjudgeable}.`,
    revisit > 0 && html`Topic ${topic}: ${toRulings} predating a changed grade.`,
    choices > 0 && `Topic ${topic}: ${plural(choices, 'work')} with a grade held back, for the assessor to choose.`,
    changedAfterSeeing > 0 &&
      `Topic ${topic}: ${plural(changedAfterSeeing, 'grade')} changed after seeing another's, and left out of kappa.`,
    secondLooks && `Topic ${topic}: ${plural(secondLooks, 'work')} waiting for a second look.`,
    searchAdvice && `Topic ${topic} deserves an interactive search: ${searchAdvice}.`,
  ].filter(Boolean);
}

function attention({ topics }: Progress) {
  const concerns = topics.flatMap(concernsOf);
  if (concerns.length === 0) return nothing;
  return html`
    <section class="card">
      <h2>Needs attention</h2>
      <ul class="scroller short" tabindex="0" aria-label="Needs attention">
        ${bitByBit(concerns, (concern) => html`<li>${concern}</li>`)}
      </ul>
    </section>
  `;
}

const changeListing = (table: Table, index: number) => html`
  <details ?open=${index === 0}>
    <summary>${table.title}</summary>
    <pb-table plain .table=${table}></pb-table>
  </details>
`;

function changedGrades({ changes }: Progress) {
  if (changes.length === 0) return nothing;
  return html`
    <section class="card changes">
      <h2>Final grades changed without a grade or a ruling</h2>
      ${changes.map(changeTable).map(changeListing)}
      <a href="/api/export/changed-grades" download>Download them all</a>
    </section>
  `;
}

const seatLine = (topic: string, { name, judged, works }: TopicProgress['seats'][number]) => html`
  <div class="seat">
    <progress max=${works || 1} value=${judged} aria-label="${name} on ${topic}"></progress>
    ${name} ${judged}/${works}
  </div>
`;

function topicRow({ topic, title, stage, seats, final, works, relevant, kappa, disputed }: TopicProgress) {
  const [label, tone] = STAGES[stage];
  const disputes =
    disputed > 0 ? disputesOf(topic, `${disputed} open`) : stage === 'finished' ? disputesOf(topic, 'history') : 0;
  return html`
    <tr>
      <th scope="row">${topic}</th>
      <td class="wraps" dir="auto">${title}</td>
      <td><span class="tag ${tone}">${label}</span></td>
      <td>${seats.map((seat) => seatLine(topic, seat))}</td>
      <td class="number">${final}/${works}</td>
      <td class="number">${relevant}</td>
      <td class="number">${kappa === null ? 'n/a' : printf(kappa, 2)}</td>
      <td class="number">${disputes}</td>
    </tr>
  `;
}

const topicTable = ({ topics }: Progress) => html`
  <section class="card">
    <h2>Topics</h2>
    <div class="scroller" tabindex="0" role="group" aria-label="Topics">
      <table>
        <thead>
          <tr>
            <th>Topic</th>
            <th>Title</th>
            <th>Stage</th>
            <th>Assessors</th>
            <th class="number">Final</th>
            <th class="number">Relevant</th>
            <th class="number">Kappa</th>
            <th class="number">Disputes</th>
          </tr>
        </thead>
        <tbody>
          ${bitByBit(topics, topicRow)}
        </tbody>
      </table>
    </div>
    <p class="hint">Kappa is how far the two assessors agree: 1 is always, and 0 is no more than by chance.</p>
  </section>
`;

const yields = ({ topics, pool }: Progress) =>
  pool ? html`<pb-yields .topics=${topics} .pool=${pool}></pb-yields>` : nothing;

function sections(loaded: Progress) {
  const progress = { ...loaded, topics: inTopicOrder(loaded.topics, ({ topic }) => topic) };
  const toImport = html`<a class="button primary" href="/import">Import topics</a>`;
  if (progress.topics.length === 0)
    return emptyState('Nothing to follow yet', 'Progress appears once there are topics.', toImport);
  const assessors =
    progress.assessors.length > 0 ? html`<pb-table .table=${assessorTable(progress)}></pb-table>` : nothing;
  return [attention(progress), changedGrades(progress), topicTable(progress), yields(progress), assessors];
}

@customElement('pb-progress')
export default class ProgressScreen extends Screen {
  private readonly progress = new Follower(this, { load: () => api('GET /api/progress', undefined, LOAD_TIMEOUT_MS) });

  override render() {
    return html`
      <div class="page" @pb-steered=${this.progress.reload}>
        <h1>Progress</h1>
        ${this.progress.render(sections)}
      </div>
    `;
  }
}
