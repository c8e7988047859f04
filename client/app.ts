import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Me } from '../schema/api/people.ts';
import type { Message } from '../schema/problems/message.ts';
import { claimCopies, ownerOfCopies, removeCopies } from './offline/copies.ts';
import { Outbox } from './outbox/outbox.ts';
import { saveNotices, saveStatus } from './outbox/save-status.ts';
import { PLACES, type Place } from './screens.ts';
import { ApiError, api, isAway } from './shared/api.ts';
import { PageElement, type Screen } from './shared/element.ts';
import { interfaceLanguage, switchLanguage, t } from './shared/language.ts';
import { wordsOf } from './shared/message.ts';
import { followLink, navigate, parameters } from './shared/navigation.ts';
import { recall, remember } from './shared/preferences.ts';
import { emptyState, errorState, loadingState, messageOf } from './shared/tasks.ts';

function applyTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
  remember('theme', theme);
}

function switchTheme(): void {
  const dark =
    (document.documentElement.dataset.theme ||
      (matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light')) === 'dark';
  applyTheme(dark ? 'light' : 'dark');
}

function languageButton() {
  const other = interfaceLanguage() === 'en' ? 'ja' : 'en';
  return html`<button class="quiet" lang=${other} @click=${switchLanguage}>${t().otherLanguage}</button>`;
}

const PATIENCE_WITH_COPIES_MS = 3000;

/** Someone who has taken topics along goes on without the server, until it says that they are signed out. */
async function whoIsSignedIn(): Promise<Me> {
  try {
    return await api('GET /api/me', undefined, ownerOfCopies() && PATIENCE_WITH_COPIES_MS);
  } catch (error) {
    if (error instanceof ApiError && error.status === 401) await removeCopies();
    const owner = ownerOfCopies();
    if (!owner || !isAway(error)) throw error;
    return owner;
  }
}

const untitledPage = (content: unknown) => html`
  <div class="page">
    <h1 class="unseen">poolbench</h1>
    ${content}
  </div>
`;

@customElement('pb-app')
export class App extends PageElement {
  /** Null when nobody is signed in. */
  @state() private me: Me | null | undefined;
  @state() private screen: Screen | undefined;
  @state() private place: Place | undefined;
  @state() private problem: Message = '';
  private outbox: Outbox | undefined;
  private shown = '';

  override connectedCallback(): void {
    super.connectedCallback();
    applyTheme(recall('theme', ''));
    this.listen(this, 'click', followLink);
    this.listen(window, 'popstate', () => this.open());
    this.listen(this, 'pb-campaign', () => this.identify());
    this.listen(window, 'beforeunload', (event) => this.outbox?.waiting.length && event.preventDefault());
    void this.open();
  }

  private async identify(): Promise<void> {
    const token = location.pathname === '/signin' ? location.hash.slice(1) : '';
    try {
      const me = await (token ? api('POST /api/session', { token }) : whoIsSignedIn());
      await claimCopies(me).catch(() => {});
      if (location.pathname === '/signin') history.replaceState(null, '', '/');
      // Someone else has signed in on this browser, so nothing on the page is theirs.
      const names = [me.name, ...me.formerNames];
      if (this.me && (!names.includes(this.me.name) || this.me.campaign.id !== me.campaign.id))
        return location.assign('/');
      if (!this.outbox) {
        this.outbox = new Outbox(me.campaign.id, names);
        this.listen(this.outbox, 'change', () => this.requestUpdate());
        void this.outbox.send();
      }
      this.outbox.names = names;
      this.me = me;
      this.dataset.role = me.role;
      this.problem = '';
      if (this.screen) this.screen.me = me;
    } catch (error) {
      const refused = error instanceof ApiError && error.status === 401;
      if (refused || !this.me)
        Object.assign(this, { me: null, shown: '', problem: !refused || token ? messageOf(error) : '' });
    }
  }

  private async open(): Promise<void> {
    const address = () => `${location.pathname} ${parameters().get('topic')}`;
    if (address() === this.shown) return;
    if (this.me && location.pathname !== '/signin') void this.identify();
    else await this.identify();
    const { me, outbox } = this;
    if (!me) return;
    const places = PLACES.filter(({ roles }) => roles.includes(me.role));
    const place = places.find(({ path }) => path === location.pathname);
    if (!place && location.pathname === '/') return navigate(places[0]!.path, true);
    const opening = address();
    Object.assign(this, { shown: opening, place, screen: undefined });
    try {
      const screen = place && Object.assign(new (await place.load()).default(), { me, outbox });
      if (this.shown === opening) this.screen = screen;
    } catch {
      this.problem = t().unreachable;
    }
  }

  private async signOut(): Promise<void> {
    await this.outbox?.send();
    try {
      await api('DELETE /api/session');
    } catch (error) {
      if (!ownerOfCopies()) return alert(wordsOf(messageOf(error)));
      if (!confirm(t().signOutAway)) return;
      await removeCopies();
      // With no copy of the page left, loading one would end on the browser's own error.
      return void Object.assign(this, { me: null, shown: '', screen: undefined, problem: t().unreachable });
    }
    await removeCopies();
    location.assign('/');
  }

  private link(place: Place) {
    return html`<a href=${place.path} aria-current=${place === this.place ? 'page' : nothing}>${place.title()}</a>`;
  }

  private navigation({ role, campaign }: Me) {
    const places = PLACES.filter(
      ({ roles, section, needsCluster }) => section && roles.includes(role) && (campaign.isConnected || !needsCluster),
    );
    const group = (heading: string | undefined) => html`
      <p>${heading}</p>
      ${places.filter(({ section }) => section === heading).map((place) => this.link(place))}
    `;
    const headings = [...new Set(places.map(({ section }) => section))];
    return html`<nav class="sections" aria-label="Sections">${headings.map(group)}</nav>`;
  }

  private content() {
    const { me, problem } = this;
    const failure = problem ? errorState(problem, () => location.reload()) : nothing;
    if (me === null) return untitledPage([failure, emptyState(t().signInTitle, t().signInHelp)]);
    if (me && !this.place) return untitledPage(errorState(t().notFound));
    return this.screen ?? (problem ? failure : loadingState());
  }

  private account({ name }: Me) {
    return html`
      <span class="who">${name}</span>
      <button class="quiet" @click=${this.signOut}>${t().signOut}</button>
    `;
  }

  override render() {
    const { me, outbox, place } = this;
    const translated = !me || !place || place.translated;
    // Setting it, even to what it was, styles the whole page again.
    if (document.documentElement.lang !== interfaceLanguage()) document.documentElement.lang = interfaceLanguage();
    document.title = [me && place?.title(), me?.campaign.name, 'poolbench'].filter(Boolean).join(' · ');
    return html`
      <header class="top">
        <a class="brand" href="/"><img src="/static/icon.svg" alt="" width="22" height="22" />poolbench</a>
        <span class="campaign">${me?.campaign.name}</span>
        ${me && outbox && (translated || outbox.waiting.length > 0) ? saveStatus(outbox) : nothing}
        ${translated || interfaceLanguage() === 'ja' ? languageButton() : nothing}
        <button class="quiet" aria-label=${t().theme} title=${t().theme} @click=${switchTheme}>◐</button>
        ${me ? this.account(me) : nothing}
      </header>
      ${outbox ? saveNotices(outbox) : nothing}
      <div class="body" lang=${translated ? nothing : 'en'}>
        ${me && place?.section ? this.navigation(me) : nothing}
        <main>${this.content()}</main>
      </div>
    `;
  }
}
