import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Grade } from '../../schema/api/campaign.ts';
import type { WorklistItem } from '../../schema/api/judging.ts';
import { PageElement } from '../shared/element.ts';
import { options } from '../shared/forms.ts';
import { t } from '../shared/language.ts';
import { gradeBadge } from './work-list.ts';
import type { Works } from './worklist.ts';

export interface Filtering {
  filter: string;
  /** Arrow keys step through the filters, so the focus stays until Esc. */
  byKey: boolean;
}

/** Offered only while there is something in them. */
const OCCASIONAL = ['choose', 'again', 'edited'];

const flag = (shown: unknown, sign: string, name: string) =>
  shown ? html`<span class="flag" role="img" aria-label=${name} title=${name}>${sign}</span>` : nothing;

/** The assessor's works under a filter. Fires `pb-filter`, and `pb-choose` with a work. */
@customElement('pb-pool-list')
export class PoolList extends PageElement {
  @property({ attribute: false }) works!: Works;
  @property({ attribute: false }) view: WorklistItem[] = [];
  @property({ attribute: false }) current: WorklistItem | undefined;
  @property({ attribute: false }) scale: readonly Grade[] = [];
  @property({ attribute: false }) unsaved: ReadonlySet<string> = new Set();
  @property() filter = 'all';
  private byKey = false;

  private noteInput({ type }: Event): void {
    this.byKey = type === 'keydown';
  }

  private filtered({ target }: Event): void {
    this.emit<Filtering>('pb-filter', { filter: (target as HTMLSelectElement).value, byKey: this.byKey });
  }

  private get filters() {
    return [...Object.entries(t().filters), ...this.scale.map(({ label }) => [`=${label}`, label] as const)].flatMap(
      ([filter, label]) => {
        const { length } = this.works.matching(filter);
        const offered = length > 0 || filter === this.filter || !OCCASIONAL.includes(filter);
        return offered ? [[filter, `${label} (${length})`] as const] : [];
      },
    );
  }

  override render() {
    const decorate = (item: WorklistItem) => [
      gradeBadge(this.scale, item),
      [
        flag(item.rivals, '≠', t().twoGrades),
        flag(item.secondLook, '↩', t().filters.again),
        flag(item.unsure, '?', t().unsure),
        flag(item.note || item.passages.length > 0, '✎', t().note),
        flag(this.unsaved.has(item.work), '↻', t().notYetSaved),
      ],
    ];
    return html`
      <select
        aria-label=${t().show}
        @keydown=${this.noteInput}
        @pointerdown=${this.noteInput}
        @blur=${this.noteInput}
        @change=${this.filtered}
      >
        ${options(this.filters, this.filter)}
      </select>
      ${this.view.length === 0 && this.works.all.length > 0 ? html`<p class="hint">${t().emptyFilter}</p>` : nothing}
      <pb-work-list label=${t().pool} .items=${this.view} .current=${this.current} .decorate=${decorate}></pb-work-list>
    `;
  }
}
