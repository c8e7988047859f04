import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { Level, QrelsFormat } from '../../schema/api/campaign.ts';
import { api, download } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { checkField, numberField, selectField, textField, type Values, withValues } from '../shared/forms.ts';
import { languageName } from '../shared/language.ts';
import { Action, Loader } from '../shared/tasks.ts';

const partial = () => checkField('Partial: only what is final so far', 'partial');
const minRigid = () =>
  numberField('Least rigid-relevant a topic', 'minRigid', undefined, { placeholder: '3 for 3-in-S+A' });

@customElement('pb-export')
export default class ExportScreen extends Screen {
  private readonly choices = new Loader(this, () => api('GET /api/analysis-choices'));
  private readonly actions = new Map<string, Action>();

  private card(title: string, help: string, fields: unknown, fetchFile: (values: Values) => Promise<void>) {
    const action = this.actions.get(title) ?? new Action(this);
    this.actions.set(title, action);
    return html`<form class="card stack" aria-label=${title} @submit=${withValues((values) => action.run(() => fetchFile(values)))}>
      <div><h2>${title}</h2><p class="hint">${help}</p></div>
      <div class="fields">${fields}<button class="primary" ?disabled=${action.busy}>Download the ${title.toLowerCase()}</button></div>${action.render()}</form>`;
  }

  override render() {
    const organizes = this.me.role === 'organizer';
    return html`<div class="page"><h1>Export</h1>${this.choices.render(
      ({ languages, variants }) => html`
      ${
        organizes
          ? this.card(
              'Release',
              "Topics, qrels for every collection and level, the pool's settings, checksums and a README. It names no assessor.",
              partial(),
              (values) => download('GET /api/export/release', { partial: values.flag('partial') }),
            )
          : nothing
      }
      ${this.card(
        'Qrels',
        'One file, for a level, a collection and a variant.',
        html`
        ${selectField('Level', 'level', ['graded', 'rigid', 'relaxed'])}${selectField('Format', 'format', [
          ['trec', 'TREC'],
          ['ntcir', 'NTCIR'],
          ['ntcireval', 'NTCIREVAL'],
        ])}
        ${textField('Variant', 'variant', '', { placeholder: 'F', suggestions: variants })}${minRigid()}
        ${languages.length > 1 ? html`<fieldset><legend>Languages (none ticked: all)</legend>${languages.map((lang) => checkField(languageName(lang), 'lang', false, lang))}</fieldset>` : nothing}${partial()}`,
        (values) =>
          download('GET /api/export/qrels', {
            level: values.text<Level | 'graded'>('level'),
            format: values.text<QrelsFormat>('format'),
            variant: values.text('variant'),
            minRigid: values.number('minRigid'),
            lang: values.list('lang').join(','),
            partial: values.flag('partial'),
          }),
      )}
      ${this.card(
        'Report',
        'One self-contained page with the tables and figures of an overview paper.',
        html`${selectField('Level', 'level', ['relaxed', 'rigid'])}${minRigid()}`,
        (values) =>
          download('GET /api/export/report', {
            level: values.text<Level>('level'),
            minRigid: values.number('minRigid'),
          }),
      )}
      ${this.card('Pool', 'Each pooled document with its work and sources.', nothing, () => download('GET /api/export/pool'))}
      ${organizes ? this.card('Judgment log', 'Every grade, note and ruling, with names and times.', nothing, () => download('GET /api/export/judgments')) : nothing}`,
    )}</div>`;
  }
}
