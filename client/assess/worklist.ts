import type { Entry, Mark, Worklist, WorklistItem } from '../../schema/api/judging.ts';
import { passagesAfter } from '../../schema/passages.ts';
import { withoutLostGrade } from '../outbox/superseding.ts';

export const isJudged = ({ grade, cannotJudge }: Pick<Mark, 'grade' | 'cannotJudge'>): boolean =>
  grade !== null || cannotJudge;

const BLANK = {
  grade: null,
  cannotJudge: false,
  unsure: false,
  note: '',
  evidence: null,
  passages: [],
  version: null,
  edition: 0,
  inherited: false,
  rivals: undefined,
  secondLook: false,
};

/** One assessor's works in a topic, with their marks. A work is found by its ID, never by its place in a list. */
export class Works {
  private byDocument = new Map<string, WorklistItem>();
  private queued = new Set<WorklistItem>();
  private lastEdit = 0;
  /** The queue, then the finds. Replaced rather than changed, since the screen may be showing the old list. */
  all: WorklistItem[] = [];

  /** Takes the server's word. A work keeps its object, which the screen and the undo stack hold. */
  update({ works, flagged, edits }: Worklist): void {
    const old = this.byDocument;
    const unclaimed = new Set(old.values());
    const adopt = (fresh: WorklistItem) => {
      const kept = old.get(fresh.work);
      return this.index(kept && unclaimed.delete(kept) ? Object.assign(kept, BLANK, fresh) : fresh);
    };
    this.byDocument = new Map();
    this.lastEdit = edits.at(-1)?.id ?? 0;
    this.all = works.map(adopt);
    this.queued = new Set(this.all);
    flagged.forEach(adopt);
    // Search results, and works that have left the pool.
    for (const item of unclaimed) if (!this.find(item.work)) this.index(Object.assign(item, BLANK), [item.work]);
  }

  private index(item: WorklistItem, documents = item.documents): WorklistItem {
    for (const document of documents) this.byDocument.set(document, item);
    return item;
  }

  /** `all`, `unjudged`, `unsure`, `cannot`, `choose`, `again`, `edited`, or `=` and a grade's label. */
  private matches(item: WorklistItem, filter: string): boolean {
    if (filter === 'unjudged') return !isJudged(item);
    if (filter === 'unsure') return item.unsure;
    if (filter === 'cannot') return item.cannotJudge;
    if (filter === 'choose') return item.rivals !== undefined;
    if (filter === 'again') return item.secondLook === true;
    if (filter === 'edited') return isJudged(item) && item.edition < this.lastEdit;
    return filter === 'all' || filter === `=${item.grade}`;
  }

  /** A search result that is flagged but not judged is listed among the unsure alone. `kept` stay although they no longer match. */
  matching(filter: string, kept?: ReadonlySet<WorklistItem>): WorklistItem[] {
    const listed = filter === 'unsure' ? [...new Set(this.byDocument.values())] : this.all;
    return listed.filter((item) => kept?.has(item) || this.matches(item, filter));
  }

  find(document: string): WorklistItem | undefined {
    return this.byDocument.get(document);
  }

  /** A search result joins the list once it is judged. */
  found({ work, documents, title, lang }: Pick<WorklistItem, 'work' | 'documents' | 'title' | 'lang'>): WorklistItem {
    return this.find(work) ?? this.index({ work, documents, title, lang, ...BLANK });
  }

  apply(entry: Entry): void {
    const item = this.found({ work: entry.work, documents: [entry.work], title: '', lang: '' });
    const { key, grade, cannotJudge, unsure, note, edition } = withoutLostGrade(entry, isJudged(item), item.version);
    for (const [field, value] of Object.entries({ grade, cannotJudge, unsure, note }))
      if (value !== undefined) Object.assign(item, { [field]: value });
    item.passages = passagesAfter(item.passages, entry);
    if (grade !== undefined)
      Object.assign(item, {
        version: key,
        edition: edition ?? this.lastEdit,
        inherited: false,
        rivals: undefined,
        secondLook: false,
      });
    if (this.queued.has(item)) return;
    if (!isJudged(item)) this.all = this.all.filter((other) => other !== item);
    else if (!this.all.includes(item)) this.all = [...this.all, item];
  }
}
