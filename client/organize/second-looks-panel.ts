import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { ReplyOf } from '../../schema/api/routes.ts';
import { plural } from '../../schema/view/number.ts';
import { api } from '../shared/api.ts';
import '../shared/data-table.ts';
import { PageElement } from '../shared/element.ts';
import { numberField, selectField, textField, Values, withValues } from '../shared/forms.ts';
import { Action, Loader, warningList } from '../shared/tasks.ts';

type Lists = ReplyOf<'GET /api/second-looks'>;

const shown = ({ result, view }: Lists) => [
  view.reading.map((line) => html`<p>${line}</p>`),
  warningList(result.warnings),
  view.tables.map((table) => html`<pb-table plain .table=${table}></pb-table>`),
];

@customElement('pb-second-looks')
export class SecondLooksPanel extends PageElement {
  @property({ attribute: false }) models: string[] = [];
  @state() private foreseen: Lists | undefined;
  private readonly sent = new Loader(this, () => api('GET /api/second-looks'));
  private readonly action = new Action(this);

  private send(values: Values, dryRun: boolean): void {
    this.foreseen = undefined;
    void this.action.run(async () => {
      const topics = values.text('topics')?.match(/[^\s,]+/g) ?? undefined;
      const request = { model: values.text('model')!, topics, size: values.number('size'), dryRun };
      const lists = await api('POST /api/second-looks', request);
      if (dryRun) {
        this.foreseen = lists;
        return undefined;
      }
      await this.sent.load();
      return `Sent ${plural(lists.result.lists.length, 'list')}. History can take that back.`;
    });
  }

  override render() {
    const foresee = withValues(this, (values) => this.send(values, true));
    const apply = () => this.send(new Values(this.querySelector('form')!), false);
    const forget = () => Object.assign(this, { foreseen: undefined });
    const sendButton = html`<button type="button" class="primary" @click=${apply}>Send them back</button>`;
    return html`
      <details class="card">
        <summary>Send works back for a second look</summary>
        <div class="stack">
          <p class="hint">
            Where a topic has one assessor, send back the works on which a model differs most. As many random works go
            with them, and the assessor is told neither which are which nor what the model said.
          </p>
          <form class="fields" aria-label="Second looks" @submit=${foresee} @input=${forget}>
            ${selectField('Model', 'model', this.models)} ${textField('Topics', 'topics', '', { placeholder: 'all' })}
            ${numberField('Works in each list', 'size', '', { placeholder: '20' }, 2)}
            <button ?disabled=${this.action.busy}>Preview</button>
            ${this.foreseen ? sendButton : nothing}
          </form>
          ${this.action.render()} ${this.foreseen ? shown(this.foreseen) : this.sent.render(shown)}
        </div>
      </details>
    `;
  }
}
