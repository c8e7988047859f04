import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { MyTopic } from '../../schema/api/judging.ts';
import { inTopicOrder } from '../../schema/view/reading-order.ts';
import { copiedTopics } from '../offline/copied-topics.ts';
import { followRenamings, isTaken, removeCopies, takenTopics } from '../offline/copies.ts';
import { bitByBit } from '../shared/bit-by-bit.ts';
import '../offline/take-along.ts';
import { api, queryString } from '../shared/api.ts';
import { directionIn } from '../shared/direction.ts';
import { Screen } from '../shared/element.ts';
import { Follower, LOAD_TIMEOUT_MS } from '../shared/follower.ts';
import { t } from '../shared/language.ts';
import { emptyState } from '../shared/tasks.ts';
import { preferredText } from './topic-panel.ts';

interface Standing {
  tag?: [text: string, tone: string];
  /** What to do next, if anything: a screen and the words on its button. */
  next?: [screen: 'judge' | 'finish' | 'reconcile', label: string];
}

/** Until they have looked, not even the number of disagreements is shown. */
function standingOf(mine: MyTopic): Standing {
  const { works, judged, disputes, stage, choices, rulingChoices, unfinished, unseen, alone } = mine;
  if (choices > 0) return { tag: [t().toChoose(choices), 'attention'], next: ['judge', t().choose] };
  if (works === 0 && stage !== 'finished' && !disputes) return { tag: [t().notPooled, ''] };
  const sentBack: Standing['tag'] = mine.secondLooks ? [t().sentBack(mine.secondLooks), 'attention'] : undefined;
  if (judged < works) return { tag: sentBack, next: ['judge', judged === 0 ? t().start : t().resume] };
  if (sentBack) return { tag: sentBack, next: ['judge', t().lookOnceMore] };
  if (unfinished > 0) return { next: ['finish', t().toFinish] };
  // With nobody to differ from, only what could not be judged is left to settle.
  if (alone && disputes) return { tag: [t().toSettle(disputes), 'attention'], next: ['reconcile', t().settle] };
  if (alone && rulingChoices === 0) return { tag: [t().finished, 'good'] };
  if (disputes === null) return { tag: [t().waitingForOther, ''] };
  if (unseen > 0) return { tag: [t().readyToReconcile, 'attention'], next: ['reconcile', t().reconcile] };
  if (rulingChoices > 0) return { tag: [t().toChoose(rulingChoices), 'attention'], next: ['reconcile', t().choose] };
  if (disputes > 0) return { tag: [t().toSettle(disputes), 'attention'], next: ['reconcile', t().reconcile] };
  return { tag: stage === 'finished' ? [t().finished, 'good'] : [t().waitingForOther, ''] };
}

function ways({ topic, works, judged, disputes, unfinished, unseen, alone }: MyTopic, { next }: Standing) {
  const query = queryString({ topic: topic.id });
  const addresses = { judge: `/judge${query}`, finish: `/judge${query}&finish`, reconcile: `/reconcile${query}` };
  const link = (screen: keyof typeof addresses, label: string, style = '') =>
    html`<a class="button ${style}" href=${addresses[screen]}>${label}</a>`;
  const mayLook = !alone && disputes !== null && (unfinished < judged || judged === 0) && next?.[0] !== 'reconcile';
  return [
    next && link(...next, 'primary'),
    next?.[0] !== 'judge' && link('judge', works === 0 ? t().search : t().review),
    mayLook && link('reconcile', next || unseen > 0 ? t().reconcile : t().history),
  ].filter(Boolean);
}

@customElement('pb-my-topics')
export default class MyTopics extends Screen {
  private readonly topics = new Follower(this, {
    load: async () => {
      const topics = await api('GET /api/my-topics', undefined, LOAD_TIMEOUT_MS);
      const gone = takenTopics().filter((id) => !topics.some(({ topic }) => topic.id === id));
      await followRenamings();
      await removeCopies(gone);
      return topics;
    },
    loadCopy: () => copiedTopics(this.outbox),
  });

  private card(mine: MyTopic) {
    const { topic, seat, judged, works, unsure } = mine;
    const text = preferredText(topic, this.me);
    const standing = standingOf(mine);
    const [tag, tone] = standing.tag ?? [];
    const lang = text?.lang || nothing;
    const dir = directionIn(text?.lang, `${text?.title} ${text?.description}`);
    const hasWork = judged < works || mine.secondLooks;
    const takeAlong = html`<pb-take-along .me=${this.me} topic=${topic.id}></pb-take-along>`;
    const address = `/judge${queryString({ topic: topic.id })}`;
    const title = html`<a href=${address}>${text?.title || text?.description || topic.id}</a>`;
    return html`
      <li class="card topic-card" data-topic=${topic.id}>
        <div>
          <p class="eyebrow">${topic.id} · ${t().seats[seat]}</p>
          <h2 lang=${lang} dir=${dir}>${title}</h2>
          ${text?.title ? html`<p class="hint" lang=${lang} dir=${dir}>${text.description}</p>` : nothing}
        </div>
        <div>
          <progress max=${works || 1} value=${judged} aria-label=${t().judgedOf(judged, works)}></progress>
          <p class="hint">${t().judgedOf(judged, works)}${unsure > 0 ? ` · ${t().unsureCount(unsure)}` : ''}</p>
          ${tag ? html`<span class="tag ${tone}">${tag}</span>` : nothing}
        </div>
        <div class="row">${ways(mine, standing)} ${hasWork || isTaken(topic.id) ? takeAlong : nothing}</div>
      </li>
    `;
  }

  private list(topics: MyTopic[]) {
    if (topics.length === 0) return emptyState(t().noTopics, t().noTopicsHelp);
    const idOf = ({ topic }: MyTopic) => topic.id;
    return html`
      <ul class="stack">
        ${bitByBit(inTopicOrder(topics, idOf), (topic) => this.card(topic), idOf)}
      </ul>
    `;
  }

  override render() {
    return html`
      <div class="page centred">
        <h1>${t().myTopics}</h1>
        ${this.topics.isCopy ? html`<p class="notice warning">${t().onlyCopies}</p>` : nothing}
        ${this.topics.render((topics) => this.list(topics))}
      </div>
    `;
  }
}
