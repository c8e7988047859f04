import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Topic, TopicText } from '../../schema/api/campaign.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { areaField, textField, Values, withValues } from '../shared/forms.ts';
import { Action, emptyState, Loader } from '../shared/tasks.ts';

const BLANK: TopicText = { lang: '', title: '', description: '', narrative: '', concepts: '' };

function topicIn(values: Values): Topic {
  const field = (name: string, index: number) => values.list(name)[index]!.trim();
  const texts = values.list('lang').map((_, index) => ({
    lang: field('lang', index),
    title: field('title', index),
    description: field('description', index),
    narrative: field('narrative', index),
    concepts: field('concepts', index),
  }));
  return { id: values.text('id') ?? '', texts };
}

@customElement('pb-topics')
export default class TopicsScreen extends Screen {
  @state() private editing: Topic | undefined;
  private isNew = false;
  private readonly topics = new Loader(this, () => api('GET /api/topics'));
  private readonly saving = new Action(this);

  private edit(topic?: Topic): void {
    this.isNew = !topic;
    this.editing = { id: topic?.id ?? '', texts: topic?.texts.length ? topic.texts : [BLANK] };
    void this.updateComplete.then(() => this.querySelector<HTMLElement>('form input:not([type=hidden])')?.focus());
  }

  private async save(values: Values): Promise<string> {
    const { id, texts } = topicIn(values);
    if (this.isNew && this.topics.value?.some((topic) => topic.id === id))
      throw new Error(`There is already a topic ${id}. Edit it in the list.`);
    await api('PUT /api/topics', {
      id,
      texts: texts.filter(({ lang: _, ...words }) => Object.values(words).some(Boolean)),
    });
    this.editing = undefined;
    await this.topics.load();
    return `Saved topic ${id}.`;
  }

  private editor({ id, texts }: Topic) {
    const addLanguage = () => {
      const topic = topicIn(new Values(this.querySelector('form')!));
      this.editing = { ...topic, texts: [...topic.texts, BLANK] };
    };
    return html`<form class="card stack" @submit=${withValues((values) => this.saving.run(() => this.save(values)))}>
      <h2>${this.isNew ? 'New topic' : `Topic ${id}`}</h2>
      ${this.isNew ? textField('ID', 'id', id, { required: true }) : html`<input type="hidden" name="id" value=${id}>`}
      <div class="columns">${texts.map(
        (text) => html`<div class="stack">
        ${textField('Language', 'lang', text.lang, { placeholder: 'such as en' })}${areaField('Title', 'title', text.title, 1, text.lang)}
        ${areaField('Description', 'description', text.description, 3, text.lang)}${areaField('Narrative', 'narrative', text.narrative, 7, text.lang)}
        ${areaField('Concepts', 'concepts', text.concepts, 2, text.lang)}</div>`,
      )}</div>
      <div class="row"><button class="primary" ?disabled=${this.saving.busy}>Save</button><button type="button" @click=${addLanguage}>Add a language</button>
        <button type="button" class="quiet" @click=${() => {
          this.editing = undefined;
        }}>Cancel</button></div></form>`;
  }

  private list(topics: Topic[]) {
    if (topics.length === 0)
      return emptyState(
        'No topics yet',
        'Import a file of topics, or write them here.',
        html`<a class="button primary" href="/import">Import topics</a>`,
      );
    return html`<div class="card"><table><thead><tr><th>Topic</th><th>Title</th><th>Languages</th><td></td></tr></thead><tbody>${topics.map(
      (topic) => html`<tr>
      <td>${topic.id}</td><td class="wraps">${topic.texts.map(({ lang, title, description }) => html`<div lang=${lang || nothing} dir="auto">${title || description}</div>`)}</td>
      <td>${topic.texts.map(({ lang }) => lang).join(', ')}</td><td class="number"><button aria-label="Edit topic ${topic.id}" @click=${() => this.edit(topic)}>Edit</button></td></tr>`,
    )}</tbody></table></div>`;
  }

  override render() {
    return html`<div class="page"><div class="row spread"><h1>Topics</h1><button @click=${() => this.edit()}>New topic</button></div>
      ${this.editing ? keyed(this.editing, this.editor(this.editing)) : nothing}${this.saving.render()}${this.topics.render((topics) => this.list(topics))}</div>`;
  }
}
