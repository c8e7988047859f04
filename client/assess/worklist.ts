import type { Entry, Mark, WorklistItem } from '../../schema/api/judging.ts';

export const isJudged = ({ grade, cannotJudge }: Mark): boolean => grade !== null || cannotJudge;

const BLANK: Mark = { grade: null, cannotJudge: false, unsure: false, note: '', evidence: null };

/** `all`, `unjudged`, `unsure`, `cannot`, or `=` and a grade's label. */
function matches(item: Mark, filter: string): boolean {
  if (filter === 'unjudged') return !isJudged(item);
  if (filter === 'unsure') return item.unsure;
  if (filter === 'cannot') return item.cannotJudge;
  return filter === 'all' || filter === `=${item.grade}`;
}

/** One assessor's works in a topic, with their marks. A work is found by its ID, never by its place in a list. */
export class Works {
  private readonly byDocument = new Map<string, WorklistItem>();
  private readonly queued: Set<WorklistItem>;
  /** The queue, then the finds. Replaced rather than changed, since the screen may be showing the old list. */
  all: WorklistItem[];

  constructor(queue: readonly WorklistItem[], flagged: readonly WorklistItem[]) {
    this.queued = new Set(queue);
    this.all = [...queue];
    for (const item of [...queue, ...flagged]) this.index(item);
  }

  private index(item: WorklistItem): WorklistItem {
    for (const document of item.documents) this.byDocument.set(document, item);
    return item;
  }

  /** A search result that is flagged but not judged is listed among the unsure alone. */
  matching(filter: string): WorklistItem[] {
    const listed = filter === 'unsure' ? [...new Set(this.byDocument.values())] : this.all;
    return listed.filter((item) => matches(item, filter));
  }

  find(document: string): WorklistItem | undefined {
    return this.byDocument.get(document);
  }

  /** A search result joins the list once it is judged. */
  found({ work, documents, title, lang }: Pick<WorklistItem, 'work' | 'documents' | 'title' | 'lang'>): WorklistItem {
    return this.find(work) ?? this.index({ work, documents, title, lang, ...BLANK });
  }

  apply({ work, grade, cannotJudge, unsure, note, evidence }: Entry): void {
    const item = this.found({ work, documents: [work], title: '', lang: '' });
    for (const [field, value] of Object.entries({ grade, cannotJudge, unsure, note, evidence }))
      if (value !== undefined) Object.assign(item, { [field]: value });
    if (this.queued.has(item)) return;
    if (!isJudged(item)) this.all = this.all.filter((other) => other !== item);
    else if (!this.all.includes(item)) this.all = [...this.all, item];
  }
}
