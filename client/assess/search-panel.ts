import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { SearchResults } from '../../schema/api/judging.ts';
import { api } from '../shared/api.ts';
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
  @state() private error = '';
  private request = { q: '', lang: '' };

  private async search(request: { q: string; lang: string }, offset = 0): Promise<void> {
    Object.assign(this, { request, busy: true, error: '' });
    const outcome = await api('GET /api/search', { ...request, q: request.q || ' ', offset }).catch(messageOf);
    if (request !== this.request) return;
    this.busy = false;
    if (typeof outcome === 'string') {
      this.error = outcome;
      return;
    }
    // A work is judged once, however many of its documents match.
    const all = [...(offset > 0 ? this.results!.hits : []), ...outcome.hits];
    const hits = all.filter((hit) => all.find(({ work }) => work === hit.work) === hit);
    this.results = { ...outcome, hits };
    this.emit<Found>('pb-found', { query: request.q, hits, continued: offset > 0 });
  }

  private outcome({ hits, matches, capped, problem, nextOffset }: SearchResults) {
    const summary = problem
      ? t().searchProblems[problem]
      : matches === 0
        ? t().noMatches
        : t().matches(matches, capped);
    return html`<p class="hint" role="status">${summary}${hits.length > 0 ? ` · ${t().leaveSearch}` : ''}</p>
      ${hits.map(
        (
          hit,
        ) => html`<button class="listed hit" data-work=${hit.work} aria-current=${hit.work === this.current} @click=${() => this.emit('pb-choose', hit)}>
        ${this.badge(hit)}<span lang=${hit.lang || nothing} dir="auto"><b>${hit.title || hit.document}</b>
        <span class="snippet">${hit.snippet.map(({ text, match }) => (match ? html`<mark>${text}</mark>` : text))}</span></span></button>`,
      )}
      ${nextOffset === null ? nothing : html`<button ?disabled=${this.busy} @click=${() => this.search(this.request, nextOffset)}>${t().more}</button>`}`;
  }

  override render() {
    const submit = (values: Values) => this.search({ q: values.text('q') ?? '', lang: values.text('lang') ?? '' });
    const languages = [
      ['', t().anyLanguage] as const,
      ...this.languages.map((lang) => [lang, languageName(lang)] as const),
    ];
    return html`<form role="search" @submit=${withValues(submit)}>
        <input type="search" name="q" maxlength="1000" aria-label=${t().search} placeholder=${t().searchPlaceholder} autocomplete="off">
        <div class="row">${this.languages.length > 1 ? html`<select name="lang" aria-label=${t().documentLanguage} @change=${() => this.querySelector('form')?.requestSubmit()}>${options(languages)}</select>` : nothing}
          <button class="primary">${t().search}</button></div>
      </form>
      <div class="hits">${this.error ? errorState(this.error) : this.results ? this.outcome(this.results) : this.busy ? loadingState() : html`<p class="hint">${t().searchHelp}</p>`}</div>`;
  }
}
