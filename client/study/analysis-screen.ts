import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { AnalysisChoices } from '../../schema/api/analyses.ts';
import type { Table, View } from '../../schema/api/views.ts';
import type { Message } from '../../schema/problems/message.ts';
import { api, queryString } from '../shared/api.ts';
import '../shared/data-table.ts';
import { Screen } from '../shared/element.ts';
import { copyText, type Values, withValues } from '../shared/forms.ts';
import { navigate, parameters } from '../shared/navigation.ts';
import { Action, Loader, warningList } from '../shared/tasks.ts';
import { ANALYSES, commandOf } from './analyses.ts';
import './chart-figure.ts';

@customElement('pb-analysis')
export default class AnalysisScreen extends Screen {
  private readonly name = location.pathname.slice(1);
  private readonly analysis = ANALYSES[this.name]!;
  private readonly copying = new Action(this);
  private requested: string | undefined;

  private readonly choices = new Loader(this, async () => {
    const choices = await api('GET /api/analysis-choices');
    this.follow(choices);
    if (this.offersSecondLooks(choices)) await import('../organize/second-looks-panel.ts');
    return choices;
  });

  // The address is the user's to edit, so the server is left to validate it.
  private readonly outcome = new Loader(this, () => api(this.analysis.route, this.request() as never), 'on demand');

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(window, 'popstate', () => this.choices.value && this.follow(this.choices.value));
  }

  private offersSecondLooks({ models }: AnalysisChoices): boolean {
    return this.name === 'agreement' && this.me.role === 'organizer' && models !== undefined;
  }

  private request(): Record<string, string[]> {
    return Object.fromEntries(this.analysis.names.map((name) => [name, parameters().getAll(name)]));
  }

  /** The address holds all the state. */
  private follow(choices: AnalysisChoices): void {
    if (location.pathname !== `/${this.name}`) return;
    if (!location.search)
      history.replaceState(null, '', location.pathname + queryString(this.analysis.defaults(choices)));
    const requested = queryString(this.request());
    if (requested !== this.requested) void this.outcome.load();
    this.requested = requested;
    this.requestUpdate();
  }

  private change(values: Values): void {
    const { names, settle } = this.analysis;
    const request = Object.fromEntries(names.map((name) => [name, values.list(name).map((value) => value.trim())]));
    const query = queryString(settle?.(request, this.choices.value!) ?? request);
    if (query !== location.search) navigate(location.pathname + query);
  }

  private table(table: Table) {
    const sort = ({ detail }: CustomEvent<number>) => {
      const state = parameters();
      state.set(`sort-${table.id}`, String(detail));
      navigate(`${location.pathname}?${state}`, true);
    };
    return html`
      <pb-table .table=${table} .sort=${Number(parameters().get(`sort-${table.id}`))} @pb-sort=${sort}></pb-table>
    `;
  }

  private results({ reading, tables, charts }: View, warnings: Message[]) {
    // The study's answer is its first chart; elsewhere it is the first table.
    const leading = this.name === 'study' ? 0 : 1;
    const figures = charts.map((chart) => html`<pb-chart .chart=${chart}></pb-chart>`);
    const { first = [] } = this.analysis;
    const place = ({ id }: Table) => (first.includes(id) ? first.indexOf(id) : first.length);
    const drawn = tables.toSorted((a, b) => place(a) - place(b)).map((table) => this.table(table));
    const lines = reading.map((line) => html`<p>${line}</p>`);
    return html`
      ${lines.length > 0 ? html`<div class="notice reading-of">${lines}</div>` : nothing} ${warningList(warnings)}
      ${drawn.slice(0, leading)} ${figures.slice(0, 1)} ${drawn.slice(leading, 1)} ${figures.slice(1)} ${drawn.slice(1)}
    `;
  }

  private more(choices: AnalysisChoices) {
    const { more } = this.analysis;
    if (!more) return nothing;
    return html`
      <details>
        <summary>${more.heading}</summary>
        <div class="fields">${more.controls(parameters(), choices)}</div>
      </details>
    `;
  }

  private form(choices: AnalysisChoices) {
    const change = withValues(this, this.change);
    const controls = this.analysis.controls(parameters(), choices);
    if (controls === nothing) return nothing;
    return html`
      <form class="card fields" aria-label="Choices" @change=${change} @submit=${change}>
        ${controls} ${this.more(choices)}
      </form>
    `;
  }

  private content(choices: AnalysisChoices) {
    const command = commandOf(this.name, this.request());
    const copy = () => this.copying.run(() => copyText(command));
    const results = this.outcome.render(({ view, result }) => this.results(view, result.warnings));
    const secondLooks = html`<pb-second-looks .models=${choices.models}></pb-second-looks>`;
    return html`
      ${this.form(choices)}
      <div class="row command">
        <code>${command}</code>
        <button class="quiet" @click=${copy}>Copy the command</button>
        ${this.copying.render()}
      </div>
      ${this.offersSecondLooks(choices) ? secondLooks : nothing}
      <div class="stack" aria-busy=${this.outcome.busy}>${results}</div>
    `;
  }

  override render() {
    return html`
      <div class="page analysis">
        <div>
          <h1>${this.analysis.title}</h1>
          <p class="hint">${this.analysis.lead}</p>
        </div>
        ${this.choices.render((choices) => this.content(choices))}
      </div>
    `;
  }
}
