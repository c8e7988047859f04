import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Grade } from '../../schema/api/campaign.ts';
import type { Decided, Entry, Worklist, WorklistItem } from '../../schema/api/judging.ts';
import { MOST_PASSAGES, samePassage } from '../../schema/passages.ts';
import { copyWithEntries } from '../offline/copied-topics.ts';
import { fetchWorklist, followRenamings } from '../offline/copies.ts';
import type { Follower } from '../shared/follower.ts';
import { t } from '../shared/language.ts';
import { parameters } from '../shared/navigation.ts';
import { recall, remember } from '../shared/preferences.ts';
import { emptyState } from '../shared/tasks.ts';
import '../offline/take-along.ts';
import { ACTIVITY, ActiveTime } from './active-time.ts';
import { decidedNotice } from './decided.ts';
import { type Commands, Desk } from './desk.ts';
import type { Spot } from './selection.ts';
import { oneOfEachGrade, type TwinNotice } from './twin-notice.ts';
import { TwinFinder } from './twins.ts';
import './finish-step.ts';
import { keywordsOf } from './highlight.ts';
import './note-box.ts';
import type { Note, NoteBox } from './note-box.ts';
import './pool-list.ts';
import type { Filtering } from './pool-list.ts';
import { type Choice, nameOfChoice, rivalChooser } from './rivals.ts';
import './search-panel.ts';
import type { Found, Hit } from './search-panel.ts';
import { switcher } from './topic-panel.ts';
import { gradeBadge } from './work-list.ts';
import { type Marking, markingTools, workMarks } from './work-marks.ts';
import { isJudged, Works } from './worklist.ts';

type Change = Pick<Entry, 'grade' | 'cannotJudge' | 'unsure' | 'note' | 'addPassages' | 'removePassages'>;

/** The filters that grading empties. */
const TO_EMPTY = ['choose', 'again'];

/** What puts a work back as it was. */
function reversal(item: WorklistItem, { addPassages, removePassages, ...fields }: Change): Change {
  const before = Object.fromEntries(Object.keys(fields).map((field) => [field, item[field as keyof typeof fields]]));
  return { ...before, addPassages: removePassages, removePassages: addPassages };
}

@customElement('pb-judge')
export default class JudgeScreen extends Desk<WorklistItem, Change> {
  @state() private filter = 'all';
  @state() private searchShown = false;
  @state() private isSelecting = false;
  /** The keys act on search results. Merely opening the search does not leave the pool. */
  private onResults = false;
  /** Results have come since the search box was last entered. */
  private resultsAreNew = false;
  /** The work that was opened from the finishing step, to which grading it returns. */
  private lastLook: WorklistItem | undefined;
  private readonly works = new Works();
  private readonly twins = new TwinFinder(this.topicId, this.works, () => {
    this.stayOn(this.current);
    this.requestUpdate();
  });
  private decided = new Map<string, Decided>();
  /** Where the search result on show matched, until its text has been drawn. */
  private match: Spot | undefined;
  private search = { query: '', hits: [] as Hit[] };
  private readonly time = new ActiveTime();
  private readonly cameToFinish = parameters().has('finish');

  private readonly worklist: Follower<Worklist> = this.follow(
    { judging: true },
    async (isFirst) => {
      if (isFirst) await followRenamings();
      return this.adopt(...(await this.outbox.withUnsaved(() => fetchWorklist(this.topicId))), isFirst);
    },
    async () => {
      const copy = await copyWithEntries(this.outbox, this.topicId);
      if (copy) this.said = t().fromCopy;
      return copy && this.adopt(copy.worklist, copy.entries, true);
    },
  );

  /** `unsaved` are the entries that the worklist may not reflect. */
  private adopt(worklist: Worklist, unsaved: readonly Entry[], isFirst: boolean): Worklist {
    if (!isFirst && this.said === t().fromCopy) this.said = '';
    this.decided = new Map(worklist.decided.map((decided) => [decided.work, decided]));
    this.works.update(worklist);
    for (const entry of unsaved) this.apply(entry);
    this.view = this.onResults ? this.results() : this.works.matching(this.filter, new Set(this.view));
    if (!isFirst) this.stayOn(this.current && this.present(this.current));
    else if (this.works.matching('choose').length > 0) this.setFilter('choose');
    else if (this.works.matching('again').length > 0 && this.works.all.every(isJudged)) this.setFilter('again');
    else if (!this.cameToFinish) this.show(this.placeLeft() ?? this.view.find((item) => !isJudged(item)));
    void this.twins.update(worklist.textStamp);
    return worklist;
  }

  override connectedCallback(): void {
    super.connectedCallback();
    for (const type of ACTIVITY) this.listen(window, type, this.time.tick);
    this.listen(document, 'selectionchange', () => {
      const selection = getSelection();
      this.isSelecting = !selection?.isCollapsed && Boolean(this.reader?.contains(selection?.anchorNode ?? null));
    });
  }

  protected override updated(): void {
    if (!this.match || this.reader?.text.work !== this.current?.work) return;
    void this.reader?.reveal(this.match);
    this.match = undefined;
  }

  protected override companions(item: WorklistItem): WorklistItem[] {
    return oneOfEachGrade(this.twins.gradedTwinsOf(item)).map((twin) => twin.item);
  }

  protected isOpen(item: WorklistItem): boolean {
    return !isJudged(item);
  }

  protected present({ work }: WorklistItem): WorklistItem | undefined {
    return this.works.find(work);
  }

  protected apply(entry: Entry): void {
    if (entry.topic === this.topicId && entry.kind === 'grade') this.works.apply(entry);
    this.requestUpdate();
  }

  protected override show(item: WorklistItem | undefined): void {
    this.commitNote();
    super.show(item);
    this.time.show(item?.work);
    this.lastLook = undefined;
    this.match = undefined;
    // Finds may have joined the list since it was loaded.
    if (!item && this.worklist.value) void this.twins.update(this.worklist.value.textStamp);
    if (!this.onResults) remember(this.storageKey('place'), item?.work ?? '');
  }

  private placeLeft(): WorklistItem | undefined {
    return this.works.find(recall(this.storageKey('place'), ''));
  }

  private results(): WorklistItem[] {
    return this.search.hits.map((hit) => this.works.found(hit));
  }

  private queryFor({ work }: WorklistItem): string | undefined {
    return this.onResults && this.results().some((item) => item.work === work) ? this.search.query : undefined;
  }

  private commitNote(): void {
    this.querySelector<NoteBox>('pb-note')?.commit();
  }

  private send(item: WorklistItem, mark: Change, more: Pick<Entry, 'query' | 'replacesNote'> = {}): string | undefined {
    const known = 'grade' in mark ? { replaces: item.version, documents: item.documents } : {};
    const replacesNote = 'note' in mark ? item.note : undefined;
    return this.submit({
      kind: 'grade',
      work: item.work,
      ...mark,
      ...known,
      replacesNote,
      ...this.time.take(item.work),
      ...more,
    });
  }

  private change(item: WorklistItem, mark: Change, what: string, more: Pick<Entry, 'replacesNote'> = {}): boolean {
    this.commitNote();
    const before = reversal(item, mark);
    const key = this.send(item, mark, { query: this.queryFor(item), ...more });
    if (key) this.done.push(key, { item, what, before, decided: 'grade' in mark });
    return key !== undefined;
  }

  /** A note is saved at every pause in typing, and undone as one. */
  private saveNote({ detail: { work, note, replacesNote } }: CustomEvent<Note>): void {
    const item = this.works.find(work)!;
    const { last } = this.done;
    if (last?.item === item && 'note' in last.before)
      this.send(item, { note }, { query: this.queryFor(item), replacesNote });
    else this.change(item, { note }, t().deeds.note, { replacesNote });
  }

  private judge(choice: Choice): void {
    const item = this.onShow();
    const revised = item && isJudged(item);
    if (!item || !this.change(item, choice, t().deeds.grade(nameOfChoice(choice)))) return;
    this.said = { grade: choice.grade, name: nameOfChoice(choice), title: item.title || item.work };
    // A work that left the pool while it was on show comes back to the list with its grade.
    if (!this.onResults && !this.view.includes(item))
      this.view = this.works.matching(this.filter, new Set([...this.view, item]));
    const following = this.view[this.view.indexOf(item) + 1];
    if (item === this.lastLook) this.show(undefined);
    else if (TO_EMPTY.includes(this.filter) && !this.onResults) this.nextLeft(item);
    else if (this.onResults || !['all', 'unjudged'].includes(this.filter)) this.show(following ?? item);
    else this.show(this.openAfterCurrent()[0] ?? (revised ? following : undefined));
  }

  private nextLeft(after: WorklistItem): void {
    const left = this.works.matching(this.filter);
    const next = this.view.slice(this.view.indexOf(after)).find((item) => left.includes(item)) ?? left[0];
    if (!next) this.setFilter('all');
    this.show(next ?? this.openAfterCurrent()[0]);
  }

  protected give({ label }: Grade): void {
    this.judge({ grade: label, cannotJudge: false });
  }

  private keepEvidence(): void {
    const item = this.onShow();
    if (!item) return;
    const selected = this.reader?.selectedPassages() ?? [];
    const addPassages = selected.filter((passage) => !item.passages.some((kept) => samePassage(kept, passage)));
    const isTooMany = item.passages.length + addPassages.length > MOST_PASSAGES;
    this.said = selected.length === 0 ? t().selectFirst : isTooMany ? t().tooManyPassages(MOST_PASSAGES) : '';
    if (!isTooMany && addPassages.length > 0 && this.change(item, { addPassages }, t().deeds.evidence))
      getSelection()?.removeAllRanges();
  }

  protected ownCommands(): Commands {
    return {
      undo: () => {
        this.commitNote();
        this.undo(({ item, before }) => this.send(item, before));
      },
      unsure: () => this.current && this.change(this.current, { unsure: !this.current.unsure }, t().deeds.unsure),
      cannot: () => this.judge({ grade: null, cannotJudge: true }),
      note: () => this.querySelector<HTMLElement>('pb-note textarea')?.focus(),
      evidence: () => this.keepEvidence(),
      differences: () => this.querySelector<TwinNotice>('pb-twins')?.toggle(),
      search: () => this.openSearch(),
    };
  }

  /** The list is fixed when a filter is chosen, so that grading a work never shifts the next one past the reader. */
  private setFilter(filter: string): void {
    Object.assign(this, { filter, searchShown: false, onResults: false, view: this.works.matching(filter) });
    const left = this.placeLeft();
    this.show(left && this.view.includes(left) ? left : (this.view.find((item) => !isJudged(item)) ?? this.view[0]));
  }

  private review(filter: string): void {
    this.setFilter(filter);
    this.focusReading();
  }

  private async openSearch(): Promise<void> {
    this.room.open('side');
    Object.assign(this, { searchShown: true, resultsAreNew: false });
    await this.updateComplete;
    this.querySelector<HTMLInputElement>('pb-search input')?.select();
    this.querySelector<HTMLInputElement>('pb-search input')?.focus();
  }

  private closeSearch(): void {
    if (this.onResults) this.setFilter(this.filter);
    this.searchShown = false;
    this.focusReading();
  }

  /** From the search box to the results that it has just brought; otherwise out of the search altogether. */
  protected override escape(field: Element | null): void {
    const inSearch = field?.closest('pb-search');
    if (this.searchShown && (inSearch ? !this.resultsAreNew : !field)) this.closeSearch();
    super.escape(field);
  }

  private showResult(hit: Hit): void {
    Object.assign(this, { onResults: true, view: this.results() });
    this.show(this.works.found(hit));
    if (hit.matchAt > 0) this.match = { document: hit.document, start: hit.matchAt };
  }

  private found({ detail: { query, hits, continued } }: CustomEvent<Found>): void {
    if (!continued && this.onResults && hits.length === 0) {
      this.setFilter(this.filter);
      this.searchShown = true;
    }
    this.search = { query, hits };
    this.resultsAreNew = hits.length > 0;
    if (this.onResults) this.view = this.results();
    // The focus stays in the search box: were it to move, the rest of a half-typed query would be read as grades.
    if (this.searchShown && !continued && hits[0]) this.showResult(hits[0]);
  }

  private side({ languages }: Worklist) {
    const sides = [
      ['pool', t().pool],
      ['search', t().search],
    ] as const;
    const chooseSide = (side: string) => (side === 'search' ? this.openSearch() : this.closeSearch());
    const chooseHit = ({ detail }: CustomEvent<Hit>) => {
      this.showResult(detail);
      this.backToReading();
    };
    const filter = ({ detail }: CustomEvent<Filtering>) =>
      detail.byKey ? this.setFilter(detail.filter) : this.review(detail.filter);
    const pool = html`
      <pb-pool-list
        .works=${this.works}
        .view=${this.view}
        .current=${this.current}
        .scale=${this.scale}
        .unsaved=${this.unsavedWorks()}
        filter=${this.filter}
        @pb-filter=${filter}
        @pb-choose=${({ detail }: CustomEvent<WorklistItem>) => this.choose(detail)}
      ></pb-pool-list>
    `;
    return html`
      ${switcher(t().show, sides, this.searchShown ? 'search' : 'pool', chooseSide)}
      <pb-search
        ?hidden=${!this.searchShown}
        .languages=${languages}
        current=${this.onResults ? (this.current?.work ?? '') : ''}
        .badge=${(hit: Hit) => gradeBadge(this.scale, this.works.found(hit))}
        @pb-found=${this.found}
        @pb-choose=${chooseHit}
      ></pb-search>
      ${this.searchShown ? nothing : pool}
    `;
  }

  private lookAgain({ detail: item }: CustomEvent<WorklistItem>): void {
    this.choose(item);
    this.lastLook = item;
  }

  private ending(worklist: Worklist) {
    const { all } = this.works;
    const search = html`<button @click=${this.openSearch}>${t().search}</button>`;
    if (all.length === 0) return emptyState(t().nothingQueued, t().nothingQueuedHelp, search);
    const left = all.filter((item) => !isJudged(item)).length;
    const finishing = html`
      <pb-finish
        .me=${this.me}
        .outbox=${this.outbox}
        .worklist=${worklist}
        .works=${this.works}
        .twins=${this.twins}
        @pb-choose=${this.lookAgain}
        @pb-grown=${this.worklist.reload}
      ></pb-finish>
    `;
    const resume = html`<button class="primary" @click=${() => this.review('unjudged')}>${t().resume}</button>`;
    if (left === 0) return html`${emptyState(t().allJudged, t().allJudgedHelp, search)}${finishing}`;
    return html`${emptyState(t().leftToJudge(left), '', resume)}${this.cameToFinish ? finishing : nothing}`;
  }

  private twinNotice(item: WorklistItem) {
    const twins = this.twins.gradedTwinsOf(item);
    if (twins.length === 0) return nothing;
    return html`
      <pb-twins
        .item=${item}
        .twins=${twins}
        .scale=${this.scale}
        .textOf=${(work: string) => this.texts.get(work)}
        @pb-choose=${({ detail }: CustomEvent<WorklistItem>) => this.choose(detail)}
      ></pb-twins>
    `;
  }

  private reading(item: WorklistItem) {
    const terms = this.onResults ? keywordsOf(this.search.query) : [];
    return html`
      ${rivalChooser(this.scale, item, item.rivals, (choice) => this.once(() => this.judge(choice)))}
      ${decidedNotice(this.topicId, this.decided.get(item.work))} ${this.twinNotice(item)}
      ${this.readerFor(item, item.passages, terms)}
    `;
  }

  private choicesNotice() {
    const choices = this.works.matching('choose').length;
    if (choices === 0 || (this.filter === 'choose' && !this.onResults)) return nothing;
    return html`
      <div class="notice warning row">
        <span>${t().toChoose(choices)}</span><button @click=${() => this.review('choose')}>${t().choose}</button>
      </div>
    `;
  }

  private secondLookNotice() {
    const { length } = this.works.matching('again');
    if (length === 0) return nothing;
    const way = html`<button @click=${() => this.review('again')}>${t().lookOnceMore}</button>`;
    return html`
      <div class="notice row">
        <span><b>${t().sentBack(length)}</b>${this.current?.secondLook ? ` · ${t().sentBackHelp}` : nothing}</span>
        ${this.filter === 'again' && !this.onResults ? nothing : way}
      </div>
    `;
  }

  private get marking(): Marking {
    return {
      isSmall: this.room.size === 'small',
      toolButton: (command, label, pressed) => this.toolButton(command, label, pressed),
      reveal: this.reveal,
      remove: (item, passage) => this.change(item, { removePassages: [passage] }, t().deeds.evidence),
    };
  }

  private toFinish(): void {
    this.setFilter('all');
    this.show(undefined);
  }

  override render() {
    return this.worklist.render((worklist) => {
      const { all } = this.works;
      const judged = all.filter(isJudged);
      const mayFinish = this.current && judged.length > 0 && judged.length === all.length;
      return this.layout(worklist, {
        side: this.side(worklist),
        progress: { done: judged.length, of: all.length, text: t().judgedOf(judged.length, all.length) },
        way: mayFinish ? html`<button class="quiet way" @click=${this.toFinish}>${t().toFinish}</button>` : nothing,
        editions: judged.map(({ edition }) => edition),
        onReview: () => this.review('edited'),
        reading: this.current ? this.reading(this.current) : this.ending(worklist),
        above: [
          this.choicesNotice(),
          this.secondLookNotice(),
          this.current ? workMarks(this.current, this.marking) : nothing,
        ],
        grades: this.gradeButtons(this.current?.grade),
        tools: markingTools(this.current, this.marking),
        box: html`<pb-note
          work=${this.current?.work ?? ''}
          .note=${this.current?.note ?? ''}
          @pb-note=${this.saveNote}
        ></pb-note>`,
        atHand: this.isSelecting ? this.toolButton('evidence', t().keepEvidence) : undefined,
        more: html`<pb-take-along .me=${this.me} topic=${this.topicId} .worklist=${worklist}></pb-take-along>`,
      });
    });
  }
}
