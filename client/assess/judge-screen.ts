import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Grade } from '../../schema/api/campaign.ts';
import type { Entry, Mark, Worklist, WorklistItem } from '../../schema/api/judging.ts';
import { api, queryString } from '../shared/api.ts';
import { options } from '../shared/forms.ts';
import { t } from '../shared/language.ts';
import { recall, remember } from '../shared/preferences.ts';
import { emptyState, Loader } from '../shared/tasks.ts';
import { ACTIVITY, ActiveTime } from './active-time.ts';
import { type Commands, Desk } from './desk.ts';
import { keywordsOf } from './highlight.ts';
import './note-box.ts';
import type { Note, NoteBox } from './note-box.ts';
import './search-panel.ts';
import type { Found, Hit } from './search-panel.ts';
import { switcher } from './topic-panel.ts';
import { gradeBadge } from './work-list.ts';
import { isJudged, Works } from './worklist.ts';

@customElement('pb-judge')
export default class JudgeScreen extends Desk<WorklistItem> {
  @state() private filter = 'all';
  @state() private searching = false;
  private filteringByKey = false;
  private works = new Works([], []);
  private search = { query: '', items: [] as WorklistItem[] };
  private readonly undoable: { item: WorklistItem; before: Partial<Mark> }[] = [];
  private readonly time = new ActiveTime();

  private readonly worklist = new Loader(this, async () => {
    const [worklist, unsaved] = await this.outbox.withUnsaved(() => api('GET /api/worklist', { topic: this.topicId }));
    this.works = new Works(worklist.works, worklist.flagged);
    for (const entry of unsaved) this.apply(entry);
    this.view = this.works.all;
    const left = this.works.find(recall(this.storageKey('place'), ''));
    this.show(left ?? this.view.find((item) => !isJudged(item)));
    setTimeout(() => this.focusReading());
    return worklist;
  });

  override connectedCallback(): void {
    super.connectedCallback();
    for (const type of ACTIVITY) this.listen(window, type, this.time.tick);
  }

  protected isOpen(item: WorklistItem): boolean {
    return !isJudged(item);
  }

  protected apply(entry: Entry): void {
    if (entry.topic === this.topicId && entry.kind === 'grade') this.works.apply(entry);
    this.requestUpdate();
  }

  protected override show(item: WorklistItem | undefined): void {
    super.show(item);
    this.time.show(item?.work);
    if (!this.searching) remember(this.storageKey('place'), item?.work ?? '');
  }

  private queryFor(work: string): string | undefined {
    return this.searching && this.search.items.some((item) => item.work === work) ? this.search.query : undefined;
  }

  private change(item: WorklistItem, mark: Partial<Mark>): boolean {
    this.querySelector<NoteBox>('pb-note')?.commit();
    const before = Object.fromEntries(Object.keys(mark).map((field) => [field, item[field as keyof Mark]]));
    const taken = this.submit({
      kind: 'grade',
      work: item.work,
      ...mark,
      ...this.time.take(item.work),
      query: this.queryFor(item.work),
    });
    if (taken) this.undoable.push({ item, before });
    return taken;
  }

  private judge(mark: Pick<Mark, 'grade' | 'cannotJudge'>): void {
    const item = this.onShow();
    const revised = item && isJudged(item);
    if (!item || !this.change(item, mark)) return;
    this.said = t().gave(mark.grade ?? t().cannotJudge, item.title || item.work);
    const following = this.view[this.view.indexOf(item) + 1];
    const reviewing = this.searching || !['all', 'unjudged'].includes(this.filter);
    this.show(reviewing ? (following ?? item) : (this.openAfterCurrent()[0] ?? (revised ? following : undefined)));
  }

  protected give({ label }: Grade): void {
    this.judge({ grade: label, cannotJudge: false });
  }

  private undo(): void {
    const last = this.undoable.at(-1);
    if (last && !this.submit({ kind: 'grade', work: last.item.work, ...last.before })) return;
    this.undoable.pop();
    this.said = last ? t().undone : t().nothingToUndo;
    if (last) this.show(last.item);
  }

  private keepEvidence(): void {
    const item = this.onShow();
    const evidence = this.reader?.selectedPassage();
    this.said = !evidence ? t().selectFirst : item?.evidence ? t().evidenceReplaced : '';
    if (item && evidence && this.change(item, { evidence })) getSelection()?.removeAllRanges();
  }

  protected ownCommands(): Commands {
    return {
      undo: () => this.undo(),
      unsure: () => this.current && this.change(this.current, { unsure: !this.current.unsure }),
      cannot: () => this.judge({ grade: null, cannotJudge: true }),
      note: () => this.querySelector<HTMLElement>('pb-note textarea')?.focus(),
      evidence: () => this.keepEvidence(),
      search: () => this.openSide('search'),
    };
  }

  /** The list is fixed when a filter is chosen, so that grading a work never shifts the next one past the reader. */
  private setFilter(filter: string): void {
    this.filter = filter;
    this.view = this.works.matching(filter);
    const left = this.works.find(recall(this.storageKey('place'), ''));
    this.show(left && this.view.includes(left) ? left : (this.view.find((item) => !isJudged(item)) ?? this.view[0]));
    if (!this.filteringByKey) this.focusReading();
  }

  private async openSide(side: string): Promise<void> {
    this.listShown = true;
    this.searching = side === 'search';
    if (!this.searching) return this.setFilter(this.filter);
    this.view = this.search.items;
    await this.updateComplete;
    this.querySelector<HTMLInputElement>('pb-search input')?.select();
    this.querySelector<HTMLInputElement>('pb-search input')?.focus();
  }

  private found({ detail: { query, hits, continued } }: CustomEvent<Found>): void {
    this.search = { query, items: hits.map((hit) => this.works.found(hit)) };
    if (!this.searching) return;
    this.view = this.search.items;
    // The focus stays in the search box: were it to move, the rest of a half-typed query would be read as grades.
    if (!continued && hits.length > 0) this.show(this.view[0]);
  }

  private side({ languages }: Worklist, all: WorklistItem[]) {
    const unsaved = this.unsavedWorks();
    const filters = [...Object.entries(t().filters), ...this.scale.map(({ label }) => [`=${label}`, label])];
    const counted = filters.map(
      ([filter, label]) => [filter!, `${label} (${this.works.matching(filter!).length})`] as const,
    );
    // Arrow keys step through the filters, so the focus stays until Esc.
    const byKey = ({ type }: Event) => {
      this.filteringByKey = type === 'keydown';
    };
    const flag = (shown: unknown, sign: string, name: string) =>
      shown ? html`<span class="flag" role="img" aria-label=${name} title=${name}>${sign}</span>` : nothing;
    const decorate = (item: WorklistItem) => [
      gradeBadge(this.scale, item),
      [
        flag(item.unsure, '?', t().unsure),
        flag(item.note || item.evidence, '✎', t().note),
        flag(unsaved.has(item.work), '↻', t().notYetSaved),
      ],
    ];
    return html`${switcher(
      t().show,
      [
        ['pool', t().pool],
        ['search', t().search],
      ],
      this.searching ? 'search' : 'pool',
      (side) => this.openSide(side),
    )}
      <pb-search ?hidden=${!this.searching} .languages=${languages} current=${this.current?.work ?? ''} .badge=${(hit: Hit) => gradeBadge(this.scale, this.works.found(hit))}
        @pb-found=${this.found} @pb-choose=${({ detail }: CustomEvent<Hit>) => this.choose(this.works.found(detail))}></pb-search>
      ${
        this.searching
          ? nothing
          : html`
        <select aria-label=${t().show} @keydown=${byKey} @pointerdown=${byKey} @blur=${byKey} @change=${({ target }: Event) => this.setFilter((target as HTMLSelectElement).value)}>${options(counted, this.filter)}</select>
        ${this.view.length === 0 && all.length > 0 ? html`<p class="hint">${t().emptyFilter}</p>` : nothing}
        <pb-work-list label=${t().pool} .items=${this.view} .current=${this.current} .decorate=${decorate}
          @pb-choose=${({ detail }: CustomEvent<WorklistItem>) => this.choose(detail)}></pb-work-list>`
      }`;
  }

  private reading(all: WorklistItem[]) {
    const { current } = this;
    if (current)
      return this.readerFor(
        current,
        current.evidence ? [current.evidence] : [],
        this.searching ? keywordsOf(this.search.query) : [],
      );
    const search = html`<button @click=${() => this.openSide('search')}>${t().search}</button>`;
    if (all.length === 0) return emptyState(t().nothingQueued, t().nothingQueuedHelp, search);
    if (!all.every(isJudged))
      return emptyState(
        t().emptyFilter,
        '',
        html`<button @click=${() => this.setFilter('unjudged')}>${t().filters.unjudged}</button>`,
      );
    return emptyState(
      t().allJudged,
      t().allJudgedHelp,
      html`<a class="button primary" href="/reconcile${queryString({ topic: this.topicId })}">${t().reconcile}</a>${search}<a class="button" href="/">${t().myTopics}</a>`,
    );
  }

  private controls() {
    const { current } = this;
    const saveNote = ({ detail: { work, note } }: CustomEvent<Note>) =>
      this.submit({ kind: 'grade', work, note, query: this.queryFor(work) });
    return html`
      ${
        current?.evidence
          ? html`<div class="row evidence"><q dir="auto">${current.evidence.text}</q>
        <button class="quiet" aria-label=${t().removeEvidence} @click=${() => this.change(current, { evidence: null })}>×</button></div>`
          : nothing
      }
      <div class="grades">${this.gradeButtons(current?.grade)}</div>
      <div class="row tools">
        ${this.toolButton('unsure', t().unsure, current?.unsure ?? false)}
        ${this.toolButton('cannot', t().cannotJudge, current?.cannotJudge ?? false)}
        ${this.toolButton('evidence', t().evidence)}
        <pb-note work=${current?.work ?? ''} .note=${current?.note ?? ''} @pb-note=${saveNote}></pb-note>
      </div>`;
  }

  override render() {
    return this.worklist.render((worklist) => {
      const { all } = this.works;
      const judged = all.filter(isJudged).length;
      const progress = { done: judged, of: all.length, text: t().judgedOf(judged, all.length) };
      return this.layout(worklist.topic, {
        side: this.side(worklist, all),
        progress,
        reading: this.reading(all),
        controls: this.controls(),
      });
    });
  }
}
