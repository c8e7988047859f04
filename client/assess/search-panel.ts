import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { SearchResults } from '../../schema/api/judging.ts';
import type { Message } from '../../schema/problems/message.ts';
import { api } from '../shared/api.ts';
import { directionIn } from '../shared/direction.ts';
import { PageElement } from '../shared/element.ts';
import { options, type Values, withValues } from '../shared/forms.ts';
import { languageName, t } from '../shared/language.ts';
import { errorState, loadingState, messageOf } from '../shared/tasks.ts';

export type Hit = SearchResults['hits'][number];

export interface Found {
  query: string;
  hits: Hit[];
  /** These are further results of the same search. */
  continued: boolean;
}

/** Fires `pb-found` with what a search found, and `pb-choose` with a hit. */
@customElement('pb-search')
export class SearchPanel extends PageElement {
  @property({ attribute: false }) languages: string[] = [];
  @property({ attribute: false }) badge!: (hit: Hit) => unknown;
  @property() current = '';
  @state() private results: SearchResults | undefined;
  @state() private busy = false;
  @state() private error: Message = '';
  private lacksSome = false;
  private request = { q: '', lang: '' };

  private async search(request: { q: string; lang: string }, offset = 0): Promise<void> {
    Object.assign(this, { request, busy: true, error: '' });
    const outcome = await api('GET /api/search', { ...request, q: request.q || ' ', offset }).catch((error) => ({
      error: messageOf(error),
    }));
    if (request !== this.request) return;
    this.busy = false;
    if ('error' in outcome) {
      this.error = outcome.error;
      return;
    }
    // A work is judged once, however many of its documents match.
    const all = [...(offset > 0 ? this.results!.hits : []), ...outcome.hits];
    const hits = all.filter((hit) => all.find(({ work }) => work === hit.work) === hit);
    // A further page that failed can be asked for again, and a list that lacked something stays so.
    const earlier = offset > 0 ? this.results : undefined;
    const hasFailed = earlier && outcome.problem === 'unavailable';
    this.lacksSome = outcome.problem === 'partial' || (earlier !== undefined && this.lacksSome);
    this.results = {
      ...(hasFailed ? earlier : outcome),
      hits,
      problem: outcome.problem ?? (this.lacksSome ? 'partial' : null),
    };
    this.emit<Found>('pb-found', { query: request.q, hits, continued: offset > 0 });
  }

  private submit(values: Values): void {
    void this.search({ q: values.text('q') ?? '', lang: values.text('lang') ?? '' });
  }

  private searchAgain(): void {
    this.querySelector('form')?.requestSubmit();
  }

  private row(hit: Hit) {
    const snippet = hit.snippet.map(({ text, match }) => (match ? html`<mark>${text}</mark>` : text));
    const dir = directionIn(hit.lang, hit.title + hit.snippet.map(({ text }) => text).join(''));
    const choose = () => this.emit('pb-choose', hit);
    return html`
      <button class="listed hit" data-work=${hit.work} aria-current=${hit.work === this.current} @click=${choose}>
        ${this.badge(hit)}
        <span lang=${hit.lang || nothing} dir=${dir}>
          <b>${hit.title || hit.document}</b>
          <span class="snippet">${snippet}</span>
        </span>
      </button>
    `;
  }

  private outcome() {
    if (this.error) return errorState(this.error);
    if (!this.results) return this.busy ? loadingState() : html`<p class="hint">${t().searchHelp}</p>`;
    const { hits, matches, capped, ranksAll, problem, nextOffset } = this.results;
    const count =
      matches === 0 ? t().noMatches : capped && ranksAll ? t().overMatches(matches) : t().matches(matches, capped);
    const isFault = problem === 'unavailable' || problem === 'partial';
    const summary = problem ? t().searchProblems[problem] : count;
    const more = () => this.search(this.request, nextOffset ?? 0);
    return html`
      <p class=${isFault ? 'notice warning' : 'hint'} role="status">
        ${summary}${hits.length > 0 ? ` · ${t().leaveSearch}` : ''}
      </p>
      ${hits.map((hit) => this.row(hit))}
      ${nextOffset === null ? nothing : html`<button ?disabled=${this.busy} @click=${more}>${t().more}</button>`}
    `;
  }

  private languageMenu() {
    const languages = [
      ['', t().anyLanguage] as const,
      ...this.languages.map((lang) => [lang, languageName(lang)] as const),
    ];
    return html`
      <select name="lang" aria-label=${t().documentLanguage} @change=${this.searchAgain}>
        ${options(languages)}
      </select>
    `;
  }

  override render() {
    return html`
      <form role="search" @submit=${withValues(this, this.submit)}>
        <input
          type="search"
          name="q"
          dir="auto"
          maxlength="1000"
          aria-label=${t().search}
          placeholder=${t().searchPlaceholder}
          autocomplete="off"
        />
        <div class="row">
          ${this.languages.length > 1 ? this.languageMenu() : nothing}
          <button class="primary">${t().search}</button>
        </div>
      </form>
      <div class="hits">${this.outcome()}</div>
    `;
  }
}
