import { html, nothing } from 'lit';
import { customElement } from 'lit/decorators.js';
import type { AnalysisChoices } from '../../schema/api/analyses.ts';
import type { Level, QrelsFormat, QrelsRequest } from '../../schema/api/campaign.ts';
import type { Message } from '../../schema/problems/message.ts';
import { api, download } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import {
  checkField,
  levelField,
  minRigidField,
  selectField,
  textField,
  type Values,
  withValues,
} from '../shared/forms.ts';
import { languageName } from '../shared/language.ts';
import { Action, Loader, warningList } from '../shared/tasks.ts';

interface Export {
  title: string;
  help: string;
  organizersOnly?: true;
  needsModel?: true;
  fields?(choices: AnalysisChoices): unknown;
  fetchFile(values: Values): Promise<void>;
  fetchWarnings?(values: Values): Promise<{ warnings: Message[] }>;
}

const FORMATS = [
  ['trec', 'TREC'],
  ['ntcir', 'NTCIR'],
  ['ntcireval', 'NTCIREVAL'],
  ['sampled', 'Sampled: five columns, with strata'],
] as const;

const partialField = () => checkField('Only what is final so far', 'partial');

const languageFields = (languages: readonly string[]) => html`
  <fieldset>
    <legend>Languages (none ticked: all)</legend>
    ${languages.map((lang) => checkField(languageName(lang), 'lang', false, lang))}
  </fieldset>
`;

const qrelsRequest = (values: Values): QrelsRequest => ({
  level: values.text<Level | 'graded'>('level'),
  format: values.text<QrelsFormat>('format'),
  variant: values.text('variant'),
  minRigid: values.number('minRigid'),
  lang: values.list('lang').join(','),
  partial: values.flag('partial'),
});

const EXPORTS: Export[] = [
  {
    title: 'Release',
    help: "Topics, qrels for every collection and level, the pool's settings, checksums and a README. It names no assessor.",
    organizersOnly: true,
    fields: partialField,
    fetchFile: (values) => download('GET /api/export/release', { partial: values.flag('partial') }),
    fetchWarnings: (values) => api('GET /api/export/release/warnings', { partial: values.flag('partial') }),
  },
  {
    title: 'Qrels',
    help: 'The final grades, in one file. A variant, such as F-I, leaves some out.',
    fields: ({ languages, variants, sampled }) => [
      levelField([['graded', 'graded: every gain'], 'rigid', 'relaxed']),
      selectField('Format', 'format', FORMATS, sampled ? 'sampled' : undefined),
      textField('Variant', 'variant', '', { placeholder: 'F: everything', suggestions: variants }),
      minRigidField(),
      languages.length > 1 ? languageFields(languages) : nothing,
      partialField(),
    ],
    fetchFile: (values) => download('GET /api/export/qrels', qrelsRequest(values)),
    fetchWarnings: (values) => api('GET /api/export/qrels/warnings', qrelsRequest(values)),
  },
  {
    title: 'Report',
    help: 'One self-contained page with the tables and figures of an overview paper.',
    fields: ({ sampled }) => [
      textField('Measures, the main one first', 'measure', '', {
        placeholder: sampled ? 'xinfAP, infNDCG' : 'AP, Q, nDCG, P@10',
      }),
      levelField(['relaxed', 'rigid']),
      minRigidField(),
    ],
    fetchFile: (values) =>
      download('GET /api/export/report', {
        measure: values.text('measure')?.split(/[\s,]+/),
        level: values.text<Level>('level'),
        minRigid: values.number('minRigid'),
      }),
  },
  {
    title: 'Pool',
    help: 'Each pooled document with its work and sources.',
    fetchFile: () => download('GET /api/export/pool'),
  },
  {
    title: 'Judgment log',
    help: 'Every grade, note and ruling, with names and times.',
    organizersOnly: true,
    fetchFile: () => download('GET /api/export/judgments'),
  },
  {
    title: "Models' answers",
    help: 'Every reply that a model gave this campaign, with its prompt. Imported labels are in the judgment log.',
    organizersOnly: true,
    needsModel: true,
    fetchFile: () => download('GET /api/export/answers'),
  },
];

@customElement('pb-export')
export default class ExportScreen extends Screen {
  private readonly choices = new Loader(this, () => api('GET /api/analysis-choices'));
  private readonly actions = new Map(EXPORTS.map((each) => [each, new Action(this)]));
  private readonly warnings = new Map<Export, Message[]>();

  private card(offer: Export, choices: AnalysisChoices) {
    const { title, help, fields, fetchFile, fetchWarnings } = offer;
    if (offer.needsModel && !choices.models) return nothing;
    const action = this.actions.get(offer)!;
    const submit = (values: Values) =>
      action.run(async () => {
        this.warnings.delete(offer);
        await fetchFile(values);
        this.warnings.set(offer, (await fetchWarnings?.(values))?.warnings ?? []);
      });
    return html`
      <form class="card stack" aria-label=${title} @submit=${withValues(this, submit)}>
        <div>
          <h2>${title}</h2>
          <p class="hint">${help}</p>
        </div>
        <div class="fields">
          ${fields?.(choices)}
          <button class="primary" ?disabled=${action.busy}>Download the ${title.toLowerCase()}</button>
        </div>
        ${action.render()} ${warningList(this.warnings.get(offer) ?? [])}
      </form>
    `;
  }

  override render() {
    const offered = EXPORTS.filter(({ organizersOnly }) => !organizersOnly || this.me.role === 'organizer');
    return html`
      <div class="page">
        <h1>Export</h1>
        ${this.choices.render((choices) => offered.map((offer) => this.card(offer, choices)))}
      </div>
    `;
  }
}
