import { html, nothing, type PropertyValues } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Document, Evidence, WorkText } from '../../schema/api/judging.ts';
import { PageElement } from '../shared/element.ts';
import { languageName, t } from '../shared/language.ts';
import { recall, remember } from '../shared/preferences.ts';
import { emptyState } from '../shared/tasks.ts';
import { DocumentView } from './document-view.ts';
import { ReadingPlace } from './reading-place.ts';
import { elementAt, type Spot, selectedPassages } from './selection.ts';
import { switcher } from './topic-panel.ts';

const ALL = '*';
const MINE = 'mine';

/** Characters that are drawn at once. The rest of a long text follows when these have been painted. */
const FIRST_SCREENS = 6000;

const differ = (one: unknown, other: unknown) => JSON.stringify(one) !== JSON.stringify(other);

/** Fires `pb-drawn` whenever the text or its marks have been drawn. */
@customElement('pb-reader')
export class WorkReader extends PageElement {
  @property({ attribute: false }) text!: WorkText;
  @property({ attribute: false }) pattern: RegExp | null = null;
  @property({ attribute: false, hasChanged: differ }) passages: readonly Evidence[] = [];
  /** The reader's languages, preferred first. */
  @property({ attribute: false }) languages: readonly string[] = [];
  @state() private limit = FIRST_SCREENS;
  @state() private chosen = recall('document language', MINE);
  private readonly place = new ReadingPlace(this);

  private get documents(): Document[] {
    const place = ({ lang }: Document) =>
      this.languages.includes(lang) ? this.languages.indexOf(lang) : this.languages.length;
    return this.text.documents.toSorted((a, b) => place(a) - place(b));
  }

  private choose(lang: string): void {
    this.chosen = lang;
    remember('document language', lang);
  }

  /** More than two columns are narrow, so the languages that the reader can read come first as a view of their own. */
  private get views(): { name: string; label: string; documents: Document[] }[] {
    const { documents } = this;
    const mine = documents.filter(({ lang }) => this.languages.includes(lang));
    const narrows = documents.length > 2 && mine.length > 0 && mine.length < documents.length;
    return [
      ...(narrows ? [{ name: MINE, label: t().myLanguages, documents: mine }] : []),
      { name: ALL, label: t().sideBySide, documents },
      ...(documents.length > 1
        ? documents.map((only) => ({ name: only.lang, label: languageName(only.lang), documents: [only] }))
        : []),
    ];
  }

  cycleLanguage(): void {
    const names = this.views.map(({ name }) => name);
    this.choose(names[(Math.max(0, names.indexOf(this.chosen)) + 1) % names.length]!);
  }

  selectedPassages(): Evidence[] {
    return selectedPassages(this, this.text.documents);
  }

  /** Resolves once all of a long text is there. */
  async drawWhole(): Promise<void> {
    this.limit = Infinity;
    await this.updateComplete;
  }

  /** Scrolls to a spot, after turning to its language if that is not on show. */
  async reveal(spot: Spot): Promise<void> {
    const document = this.text.documents.find(({ id }) => id === spot.document);
    if (!document) return;
    if (!this.view.documents.includes(document)) this.chosen = ALL;
    await this.drawWhole();
    const element = elementAt(this, document, spot);
    const [box, pane] = [element?.getBoundingClientRect(), this.closest('.reading')!.getBoundingClientRect()];
    if (box && (box.top < pane.top || box.bottom > pane.bottom))
      element?.scrollIntoView({ block: box.height < pane.height ? 'center' : 'start' });
    element?.animate({ outline: ['3px solid var(--accent)', '3px solid transparent'] }, 1500);
  }

  private get view() {
    const { views } = this;
    return views.find(({ name }) => name === this.chosen) ?? views[0]!;
  }

  protected override willUpdate(changed: PropertyValues): void {
    if (changed.has('text') && !(changed.has('limit') && this.limit === Infinity)) this.limit = FIRST_SCREENS;
  }

  protected override updated(changed: PropertyValues): void {
    const { text } = this;
    this.emit('pb-drawn');
    if (!changed.has('text')) return;
    this.place.toTop();
    if (this.contains(getSelection()?.anchorNode ?? null)) getSelection()?.removeAllRanges();
    if (text.documents.some((document) => document.text.length > this.limit))
      requestAnimationFrame(() => setTimeout(() => this.text === text && this.drawWhole(), 30));
  }

  override render() {
    const { documents, views } = this;
    const { name: chosen, documents: shown } = this.view;
    const choices = views.map(({ name, label }) => [name, label] as const);
    const blank = documents.every(({ title, text }) => !title && !text);
    const { awaited, withoutText, work } = this.text;
    const absence = blank ? emptyState(withoutText.join(', ') || work, t().noText) : nothing;
    return html`
      ${documents.length > 1 ? switcher(t().documentLanguage, choices, chosen, (lang) => this.choose(lang)) : nothing}
      <div class="documents ${shown.length > 2 ? 'many' : ''}" data-count=${shown.length}>
        ${shown.map((document) => new DocumentView(document, this.pattern, this.passages, this.limit).render())}
      </div>
      ${awaited ? emptyState(awaited.join(', '), t().textAwaited) : absence}
    `;
  }
}
