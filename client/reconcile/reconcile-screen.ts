import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Grade } from '../../schema/api/campaign.ts';
import type { Dispute, Entry, Reconciliation } from '../../schema/api/judging.ts';
import { type Commands, Desk } from '../assess/desk.ts';
import { gradeBadge } from '../assess/work-list.ts';
import type { NewEntry } from '../outbox/outbox.ts';
import { api, queryString } from '../shared/api.ts';
import { t } from '../shared/language.ts';
import { emptyState, Loader } from '../shared/tasks.ts';
import { disputeCard } from './dispute-card.ts';

type Settlement = Pick<NewEntry, 'kind' | 'grade' | 'cannotJudge'>;

@customElement('pb-reconcile')
export default class ReconcileScreen extends Desk<Dispute> {
  private readonly undoable: { dispute: Dispute; before: Settlement }[] = [];
  /** The keys of entries already shown, since one that is sent again is applied again. */
  private readonly inHistory = new Set<string>();

  private readonly reconciliation = new Loader(this, async () => {
    // The grade that finished the topic may still be on its way.
    await this.outbox.send();
    const [reconciliation, unsaved] = await this.outbox.withUnsaved(() =>
      api('GET /api/reconciliation', { topic: this.topicId }),
    );
    this.view = reconciliation.disputes;
    for (const entry of unsaved) this.apply(entry);
    this.show(
      this.view.find((dispute) => this.isOpen(dispute) && dispute.canRule) ??
        this.view.find((dispute) => this.isOpen(dispute)),
    );
    setTimeout(() => this.focusReading());
    return reconciliation;
  });

  protected isOpen({ settled, revisit }: Dispute): boolean {
    return !settled || revisit;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(window, 'pagehide', () => this.sendComment());
  }

  override disconnectedCallback(): void {
    this.sendComment();
    super.disconnectedCallback();
  }

  protected apply({ key, topic, work, kind, grade = null, cannotJudge = false, note = '' }: Entry): void {
    const dispute = topic === this.topicId && this.view.find((candidate) => candidate.work === work);
    if (!dispute || kind === 'grade') return;
    const event = { at: new Date().toISOString(), name: this.me.name, kind, document: work, grade, cannotJudge, note };
    if (!this.inHistory.has(key)) dispute.history.push(event);
    this.inHistory.add(key);
    if (kind === 'ruling' || (kind === 'concession' && dispute.settled !== 'ruling')) {
      Object.assign(dispute, { grade, revisit: false, settled: grade !== null || cannotJudge ? kind : null });
    }
    this.requestUpdate();
  }

  private get commentBox(): HTMLInputElement | null {
    return this.querySelector('input[name=comment]');
  }

  private sendComment(): void {
    const { commentBox, current } = this;
    const note = commentBox?.value.trim();
    if (commentBox && current && note && this.submit({ kind: 'comment', work: current.work, note }))
      commentBox.value = '';
  }

  /** A comment that was typed but not sent belongs to the work that is being left. */
  protected override show(dispute: Dispute | undefined): void {
    this.sendComment();
    super.show(dispute);
  }

  private settle(settlement: Settlement): void {
    const dispute = this.onShow();
    if (!dispute) return;
    if (settlement.kind === 'ruling' && !dispute.canRule) {
      this.said = t().awaitsPrimary;
      return;
    }
    const standing = dispute.settled === settlement.kind;
    const before = {
      kind: settlement.kind,
      grade: standing ? dispute.grade : null,
      cannotJudge: standing && dispute.grade === null,
    };
    if (!this.submit({ ...settlement, work: dispute.work })) return;
    this.undoable.push({ dispute, before });
    this.said = t().gave(settlement.grade ?? t().leftOut, dispute.title || dispute.work);
    this.show(this.openAfterCurrent()[0]);
  }

  protected give({ label }: Grade): void {
    this.settle({ kind: 'ruling', grade: label });
  }

  private get concedableTo(): string | null | undefined {
    return this.current?.settled ? undefined : this.current?.opinions.find(({ seat }) => seat === 'primary')?.grade;
  }

  protected ownCommands(): Commands {
    const undo = () => {
      const last = this.undoable.pop();
      this.said = last ? t().undone : t().nothingToUndo;
      if (last && this.submit({ ...last.before, work: last.dispute.work })) this.show(last.dispute);
    };
    const concede = () => this.concedableTo && this.settle({ kind: 'concession', grade: this.concedableTo });
    const leaveOut = () =>
      this.current?.cause === 'cannot-judge' && this.settle({ kind: 'ruling', grade: null, cannotJudge: true });
    return {
      undo,
      note: () => this.commentBox?.focus(),
      ...(this.reconciliation.value?.seat === 'second' ? { concede } : { cannot: leaveOut }),
    };
  }

  private controls({ seat }: Reconciliation) {
    const { current } = this;
    if (!current) return nothing;
    const comment = (event: Event) => {
      event.preventDefault();
      this.sendComment();
      this.focusReading();
    };
    return html`${current.canRule ? html`<div class="grades">${this.gradeButtons(current.settled ? current.grade : null)}</div>` : html`<p class="hint">${t().awaitsPrimary}</p>`}
      <div class="row tools">
        ${seat === 'second' && this.concedableTo ? this.toolButton('concede', `${t().concede}: ${this.concedableTo}`) : nothing}
        ${current.canRule && current.cause === 'cannot-judge' ? this.toolButton('cannot', t().leaveOut) : nothing}
        ${keyed(
          current,
          html`<form class="row" @submit=${comment}><input name="comment" maxlength="20000" autocomplete="off" aria-label=${t().comment} placeholder=${t().comment}
          @blur=${() => document.hasFocus() && this.sendComment()}><button>${t().addComment}</button></form>`,
        )}
      </div>`;
  }

  private reading({ open }: Reconciliation) {
    const { current } = this;
    if (current)
      return html`${disputeCard(this.scale, current)}${this.readerFor(
        current,
        current.opinions.flatMap(({ evidence }) => evidence ?? []),
      )}`;
    const ways =
      this.me.role === 'assessor'
        ? html`<a class="button primary" href="/">${t().myTopics}</a><a class="button" href="/judge${queryString({ topic: this.topicId })}">${t().review}</a>`
        : nothing;
    if (!open) return emptyState(t().notOpen, t().notOpenHelp, ways);
    return this.view.length > 0
      ? emptyState(t().allSettled, t().allSettledHelp, ways)
      : emptyState(t().noDisputes, t().noDisputesHelp, ways);
  }

  override render() {
    return this.reconciliation.render((reconciliation) => {
      const done = this.view.filter((dispute) => !this.isOpen(dispute)).length;
      const decorate = ({ opinions, settled, grade, revisit }: Dispute) => [
        html`<span class="badges">${opinions.slice(0, 2).map((opinion) => gradeBadge(this.scale, opinion))}</span>`,
        settled
          ? html`<span class="flag">${revisit ? '!' : '→'}</span>${gradeBadge(this.scale, { grade, cannotJudge: grade === null })}`
          : nothing,
      ];
      const side = html`<h2>${t().reconciliation}</h2><pb-work-list label=${t().reconciliation} .items=${this.view} .current=${this.current} .decorate=${decorate}
        @pb-choose=${({ detail }: CustomEvent<Dispute>) => this.choose(detail)}></pb-work-list>`;
      const progress = { done, of: this.view.length, text: t().settledOf(done, this.view.length) };
      return this.layout(reconciliation.topic, {
        side,
        progress,
        reading: this.reading(reconciliation),
        controls: this.controls(reconciliation),
      });
    });
  }
}
