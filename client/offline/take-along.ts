import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Worklist } from '../../schema/api/judging.ts';
import type { Me } from '../../schema/api/people.ts';
import { askToPersist } from '../outbox/queue.ts';
import { ApiError } from '../shared/api.ts';
import { PageElement } from '../shared/element.ts';
import { t } from '../shared/language.ts';
import {
  beginCopy,
  copiedTwins,
  copiedWorklist,
  copyTexts,
  fetchTwins,
  fetchWorklist,
  isTaken,
  removeCopies,
  uncopiedWorks,
} from './copies.ts';

const WORKS_A_REQUEST = 20;

/** Whether the page itself will load without the server. Browsers allow that only over HTTPS. */
async function keepPage(): Promise<boolean> {
  const workers = navigator.serviceWorker as ServiceWorkerContainer | undefined;
  const registration = await workers?.register('/static/service-worker.js', { scope: '/' }).catch(() => undefined);
  const worker = registration?.installing ?? registration?.waiting;
  while (worker && !['activated', 'redundant'].includes(worker.state))
    await new Promise((resolve) => worker.addEventListener('statechange', resolve, { once: true }));
  return Boolean((await workers?.getRegistration())?.active);
}

/** Copies a topic to this device, and keeps the copy up to date for as long as it is on the page. */
@customElement('pb-take-along')
export class TakeAlong extends PageElement {
  @property({ attribute: false }) me!: Me;
  @property() topic = '';
  /** Where the page loads one anyway. */
  @property({ attribute: false }) worklist: Worklist | undefined;
  @state() private progress: { copied: number; of: number } | undefined;
  @state() private trouble: 'away' | 'awaited' | 'full' | 'pageNotKept' | undefined;
  @state() private busy = false;
  private latest = 0;

  protected override willUpdate(changed: PropertyValues): void {
    if ((changed.has('topic') || changed.has('worklist')) && isTaken(this.topic)) void this.copy(this.worklist);
  }

  private async copy(known?: Worklist): Promise<void> {
    const attempt = ++this.latest;
    const isWanted = () => attempt === this.latest && isTaken(this.topic);
    Object.assign(this, { busy: true, trouble: undefined });
    let trouble: typeof this.trouble;
    try {
      const worklist = known ?? (await fetchWorklist(this.topic).catch((error) => this.lastCopied(error)));
      const missing = await uncopiedWorks(worklist);
      const of = worklist.works.length + worklist.flagged.length;
      const isNew = !known && (missing.length > 0 || !(await copiedTwins(this.topic)));
      let awaited = 0;
      while (isWanted()) {
        this.progress = { copied: of - missing.length - awaited, of };
        if (missing.length === 0) break;
        awaited += await copyTexts(worklist, missing.splice(0, WORKS_A_REQUEST));
      }
      if (isNew && isWanted()) await fetchTwins(this.topic);
      if (isWanted() && !(await copiedWorklist(this.topic))) trouble = 'full';
      else if (isWanted() && !(await keepPage())) trouble = 'pageNotKept';
      if (awaited > 0 && trouble !== 'full') trouble = 'awaited';
    } catch (error) {
      trouble = error instanceof ApiError ? 'away' : 'full';
    }
    if (attempt === this.latest) Object.assign(this, { busy: false, trouble });
  }

  private async lastCopied(error: unknown): Promise<Worklist> {
    const copy = await copiedWorklist(this.topic);
    if (!copy) throw error;
    return copy.worklist;
  }

  private take(): void {
    askToPersist();
    beginCopy(this.me, this.topic);
    void this.copy();
  }

  private async leave({ detail: clicks }: MouseEvent): Promise<void> {
    // The button appears under the pointer that has just taken the topic.
    if (clicks > 1) return;
    await removeCopies([this.topic]);
    Object.assign(this, { progress: undefined, trouble: undefined });
    this.requestUpdate();
  }

  override render() {
    if (!isTaken(this.topic))
      return html`<button class="quiet" title=${t().takeAlongHelp} @click=${this.take}>${t().takeAlong}</button>`;
    const { busy, trouble, progress: { copied, of } = { copied: 0, of: 0 } } = this;
    const hasFailed = trouble !== undefined && trouble !== 'pageNotKept';
    const [standing, tone] = busy || hasFailed ? [t().copied(copied, of), 'attention'] : [t().takenAlong, 'good'];
    return html`
      <span class="tag ${tone}" role="status">${standing}</span>
      ${hasFailed ? html`<button class="quiet" @click=${this.take}>${t().retry}</button>` : nothing}
      <button class="quiet" @click=${this.leave}>${t().removeCopy}</button>
      ${trouble ? html`<p class="hint">${t().copyTroubles[trouble]}</p>` : nothing}
    `;
  }
}
