import { html, nothing } from 'lit';
import { customElement, property } from 'lit/decorators.js';
import type { Worklist, WorklistItem } from '../../schema/api/judging.ts';
import { fetchWorklist } from '../offline/copies.ts';
import { api, queryString } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { t } from '../shared/language.ts';
import { navigate } from '../shared/navigation.ts';
import { Action } from '../shared/tasks.ts';
import type { TwinFinder } from './twins.ts';
import { gradeBadge, titleOf } from './work-list.ts';
import type { Works } from './worklist.ts';

const WORTH_A_LOOK = ['choose', 'again', 'unsure', 'cannot'] as const;

/** The last look that an assessor takes while still blind. Fires `pb-choose` with a work to look at again,
 * and `pb-grown` instead of finishing a topic that has just got more works. */
@customElement('pb-finish')
export class FinishStep extends Screen {
  @property({ attribute: false }) worklist!: Worklist;
  /** Changed in place, so it never counts as unchanged. */
  @property({ attribute: false, hasChanged: () => true }) works!: Works;
  @property({ attribute: false }) twins!: TwinFinder;
  private readonly finishing = new Action(this);

  /** The last grade may have earned another layer, of which the page has not heard yet. */
  private async hasGrown(shown: ReadonlySet<string>): Promise<boolean> {
    const { works } = await fetchWorklist(this.worklist.topic.id);
    return works.some(({ work }) => !shown.has(work));
  }

  private async finish(): Promise<void> {
    const topic = this.worklist.topic.id;
    const shown = new Set(this.works.all.map(({ work }) => work));
    await this.outbox.send();
    if (this.outbox.unsaved.some((entry) => entry.topic === topic)) throw new Error(t().saveFirst);
    if (this.worklist.mayGrow && (await this.hasGrown(shown))) return this.emit('pb-grown', topic);
    await api('POST /api/finish', { topic });
    navigate(this.worklist.seats > 1 ? `/reconcile${queryString({ topic })}` : '/');
  }

  private row(item: WorklistItem) {
    return html`
      <button class="listed" data-review=${item.work} @click=${() => this.emit('pb-choose', item)}>
        ${gradeBadge(this.me.campaign.scale, item)} ${titleOf(item)}
      </button>
    `;
  }

  private group(filter: (typeof WORTH_A_LOOK)[number]) {
    const items = this.works.matching(filter);
    if (items.length === 0) return [];
    return html`
      <section>
        <h3>${t().filters[filter]} (${items.length})</h3>
        <div class="scroller short">${items.map((item) => this.row(item))}</div>
      </section>
    `;
  }

  private twinsAtOdds() {
    const families = this.twins.atOdds();
    if (families.length === 0) return [];
    const rows = families.map((items) => html`<div class="family">${items.map((item) => this.row(item))}</div>`);
    return html`
      <section>
        <h3>${t().twinsAtOdds} (${families.length})</h3>
        <div class="scroller short">${rows}</div>
      </section>
    `;
  }

  override render() {
    const groups = WORTH_A_LOOK.flatMap((filter) => this.group(filter)).concat(this.twinsAtOdds());
    const finish = () => this.finishing.run(() => this.finish());
    return html`
      ${groups.length > 0 ? html`<p>${t().lookAgain}</p>` : nothing} ${groups}
      ${this.twins.searching ? html`<p class="hint" role="status">${t().findingTwins}</p>` : nothing}
      ${this.worklist.mayGrow ? html`<p class="hint">${t().mayGrow}</p>` : nothing}
      ${this.worklist.seats > 1 ? html`<p class="hint">${t().finishHelp}</p>` : nothing}
      <button class="primary" ?disabled=${this.finishing.busy} @click=${finish}>${t().finish}</button>
      ${this.finishing.render()}
    `;
  }
}
