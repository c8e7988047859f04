import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { MyTopic } from '../../schema/api/judging.ts';
import { api, queryString } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { t } from '../shared/language.ts';
import { emptyState, Loader } from '../shared/tasks.ts';
import { preferredText } from './topic-panel.ts';

function stateOf({ works, judged, disputes, stage }: MyTopic): string {
  if (works === 0 && stage !== 'finished') return t().notPooled;
  if (judged < works) return '';
  return disputes === null ? t().waitingForOther : disputes > 0 ? t().toSettle(disputes) : t().finished;
}

@customElement('pb-my-topics')
export default class MyTopics extends Screen {
  private readonly topics = new Loader(this, () => api('GET /api/my-topics'));

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(this.outbox, 'change', () => this.outbox.waiting.length === 0 && this.topics.load());
  }

  private card(mine: MyTopic) {
    const { topic, seat, judged, works, unsure, disputes } = mine;
    const text = preferredText(topic, this.me);
    const address = queryString({ topic: topic.id });
    const state = stateOf(mine);
    return html`<li class="card topic-card" data-topic=${topic.id}>
      <div>
        <p class="eyebrow">${topic.id} · ${t().seats[seat]}</p>
        <h2 lang=${text?.lang || nothing} dir="auto"><a href="/judge${address}">${text?.title || text?.description || topic.id}</a></h2>
        ${text?.title ? html`<p class="hint" lang=${text.lang || nothing} dir="auto">${text.description}</p>` : nothing}
      </div>
      <div>
        <progress max=${works || 1} value=${judged} aria-label=${t().judgedOf(judged, works)}></progress>
        <p class="hint">${t().judgedOf(judged, works)}${unsure > 0 ? ` · ${t().unsureCount(unsure)}` : ''}</p>
        ${state ? html`<span class="tag ${disputes ? 'attention' : disputes === 0 ? 'good' : ''}">${state}</span>` : nothing}
      </div>
      <div class="row">
        <a class="button ${judged < works ? 'primary' : ''}" href="/judge${address}">${works === 0 ? t().search : judged === 0 ? t().start : judged < works ? t().resume : t().review}</a>
        ${disputes === null ? nothing : html`<a class="button ${disputes > 0 ? 'primary' : ''}" href="/reconcile${address}">${disputes > 0 ? t().reconcile : t().history}</a>`}
      </div>
    </li>`;
  }

  override render() {
    return html`<div class="page centred"><h1>${t().myTopics}</h1>
      ${this.topics.render((topics) => (topics.length > 0 ? html`<ul class="stack">${topics.map((topic) => this.card(topic))}</ul>` : emptyState(t().noTopics, t().noTopicsHelp)))}</div>`;
  }
}
