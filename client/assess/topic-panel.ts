import { html, nothing } from 'lit';
import { customElement, property, state } from 'lit/decorators.js';
import type { Topic, TopicText } from '../../schema/api/campaign.ts';
import type { Me } from '../../schema/api/people.ts';
import { PageElement } from '../shared/element.ts';
import { interfaceLanguage, languageName, t } from '../shared/language.ts';

export function preferredText({ texts }: Topic, me: Me, chosen?: string): TopicText | undefined {
  const japaneseInterface = interfaceLanguage() === 'ja' ? 'ja' : undefined;
  return (
    [chosen, japaneseInterface, ...me.languages, 'en'].flatMap((lang) =>
      texts.filter((text) => text.lang === lang),
    )[0] ?? texts[0]
  );
}

/** Buttons of which one is pressed. */
export const switcher = (
  label: string,
  choices: readonly (readonly [value: string, text: string])[],
  chosen: string,
  choose: (value: string) => void,
) =>
  html`<div class="switcher" role="group" aria-label=${label}>${choices.map(
    ([value, text]) => html`<button aria-pressed=${value === chosen} @click=${() => choose(value)}>${text}</button>`,
  )}</div>`;

@customElement('pb-topic')
export class TopicPanel extends PageElement {
  @property({ attribute: false }) topic!: Topic;
  @property({ attribute: false }) me!: Me;
  @state() private chosen: string | undefined;

  override render() {
    const { id, texts } = this.topic;
    const text = preferredText(this.topic, this.me, this.chosen);
    const prose = (words: string, lang?: string) =>
      html`<p class="prose" lang=${lang || nothing} dir="auto">${words}</p>`;
    // A translation may lack parts that the original has.
    const part = (heading: string, field: 'narrative' | 'concepts') => {
      const source = text?.[field] ? text : texts.find((other) => other[field]);
      return source ? html`<h2>${heading}</h2>${prose(source[field], source.lang)}` : nothing;
    };
    const { guidelines } = this.me.campaign;
    return html`
      <div class="row spread"><p class="eyebrow">${t().topic} ${id}</p>
        ${
          texts.length > 1
            ? switcher(
                t().topicLanguage,
                texts.map(({ lang }) => [lang, languageName(lang)]),
                text!.lang,
                (lang) => {
                  this.chosen = lang;
                },
              )
            : nothing
        }</div>
      <h1 lang=${text?.lang || nothing} dir="auto">${text ? text.title || id : t().noTopicText}</h1>
      ${text?.description ? html`<div class="request">${prose(text.description, text.lang)}</div>` : nothing}
      ${part(t().narrative, 'narrative')}${part(t().concepts, 'concepts')}
      ${guidelines ? html`<details><summary>${t().guidelines}</summary>${prose(guidelines)}</details>` : nothing}`;
  }
}
