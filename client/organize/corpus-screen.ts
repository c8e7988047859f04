import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { CorpusStatus } from '../../schema/api/corpus.ts';
import type { Job } from '../../schema/api/imports.ts';
import type { Message } from '../../schema/problems/message.ts';
import { corpusFacts } from '../../schema/view/corpus.ts';
import { plural } from '../../schema/view/number.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { Action, errorState, Loader, warningList } from '../shared/tasks.ts';
import { follow, jobProgress } from './jobs.ts';

const IDS_SHOWN = 1000;

const figure = ([name, value]: [string, string]) => html`
  <div class="card">
    <dt>${name}</dt>
    <dd>${value}</dd>
  </div>
`;

const factRow = ([name, value]: [string, string]) => html`
  <tr>
    <th scope="row">${name}</th>
    <td class="wraps">${value}</td>
  </tr>
`;

const unconnected = ({ imported }: CorpusStatus) => html`
  <section class="card stack">
    <h2>No index is connected</h2>
    <p>Search covers the ${plural(imported, 'imported document')}. Texts that were copied from an index are kept.</p>
    <p>
      A collection too large to import can stay in OpenSearch. Whoever runs this server connects it on the command line.
    </p>
  </section>
`;

function missingIds({ texts: { missing, missingIds } }: CorpusStatus) {
  if (missing === 0) return nothing;
  const rest =
    missing > IDS_SHOWN ? html`<p class="hint">These are the first. The command line lists them all.</p>` : nothing;
  return html`
    <details>
      <summary>${plural(missing, 'missing ID')}</summary>
      <p>${missingIds.slice(0, IDS_SHOWN).join(', ')}</p>
      ${rest}
    </details>
  `;
}

@customElement('pb-corpus')
export default class CorpusScreen extends Screen {
  @state() private job: Job | undefined;
  @state() private warnings: Message[] = [];
  private readonly status = new Loader(this, () => api('GET /api/corpus'));
  private readonly action = new Action(this);

  private copy(): void {
    void this.action.run(async () => {
      const started = await api('POST /api/corpus/copy');
      await follow(started, (job) => Object.assign(this, { job })).finally(this.status.load);
      return 'Every text that the index has is here.';
    });
  }

  private disconnect(): void {
    if (
      !confirm('Disconnect the index? Copied texts stay, and assessors can no longer search it. History can undo this.')
    )
      return;
    void this.action.run(async () => {
      const { index, warnings } = await api('POST /api/corpus/disconnect');
      this.warnings = warnings;
      this.emit('pb-campaign');
      await this.status.load();
      return `Disconnected from ${index}.`;
    });
  }

  private connected(status: CorpusStatus) {
    const { index, texts } = corpusFacts(status);
    const { trouble } = status.connection!;
    const isBusy = this.action.busy || this.status.busy;
    return html`
      ${trouble ? errorState([trouble, 'Grading and exports go on.']) : nothing} ${warningList(status.warnings)}
      <dl class="figures">${texts.map(figure)}</dl>
      <section class="card stack">
        <h2>Texts</h2>
        <p class="hint">
          Pooled and found documents are copied into the campaign, so that judging needs no cluster and what was judged
          stays as it was seen.
        </p>
        ${missingIds(status)} ${jobProgress(this.job)}
        <div class="row">
          <button class="primary" ?disabled=${isBusy} @click=${this.copy}>Copy missing texts</button>
        </div>
      </section>
      <section class="card stack">
        <h2>Index</h2>
        <table>
          <tbody>
            ${index.map(factRow)}
          </tbody>
        </table>
        <div class="row">
          <button ?disabled=${isBusy} @click=${this.status.load}>Check again</button>
          <button ?disabled=${isBusy} @click=${this.disconnect}>Disconnect</button>
        </div>
      </section>
    `;
  }

  override render() {
    return html`
      <div class="page">
        <h1>Corpus</h1>
        <div class="outcomes stack">${this.action.render()} ${warningList(this.warnings)}</div>
        ${this.status.render((status) => (status.connection ? this.connected(status) : unconnected(status)))}
      </div>
    `;
  }
}
