import { html } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { keyed } from 'lit/directives/keyed.js';
import type { Grade, Level, Settings } from '../../schema/api/campaign.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { areaField, numberField, selectField, textField, Values, withValues } from '../shared/forms.ts';
import { Action, Loader } from '../shared/tasks.ts';

const ORDERS = [
  ['random', 'Random, different for each assessor'],
  ['retrieved', 'Most retrieved first'],
  ['id', 'By document ID'],
] as const;
const LEVELS = [
  ['rigid', 'Rigid and relaxed'],
  ['relaxed', 'Relaxed only'],
  ['', 'Not relevant'],
] as const;

const gradesIn = (values: Values): Grade[] =>
  values.list('label').map((label, index) => ({
    label: label.trim(),
    gain: Number(values.list('gain')[index]),
    level: (values.list('level')[index] || null) as Level | null,
    description: values.list('description')[index]!.trim(),
  }));

@customElement('pb-settings')
export default class SettingsScreen extends Screen {
  @state() private draft: Grade[] | undefined;
  private readonly settings = new Loader(this, () => api('GET /api/settings'));
  private readonly savingSettings = new Action(this);
  private readonly savingScale = new Action(this);

  private save(action: Action, request: () => Promise<unknown>): void {
    void action.run(async () => {
      await request();
      this.emit('pb-campaign');
      return 'Saved.';
    });
  }

  private scaleForm() {
    this.draft ??= this.me.campaign.scale;
    const reshape = (change: (grades: Grade[]) => Grade[]) => () => {
      this.draft = change(gradesIn(new Values(this.querySelector('form.scale')!)));
    };
    return html`<form class="card stack scale" @submit=${withValues((values) => this.save(this.savingScale, () => api('PUT /api/scale', { grades: gradesIn(values) })))}>
      <h2>Grade scale</h2><p class="hint">Gains, levels and meanings may change at any time. A label that judgments already use must stay.</p>
      ${keyed(
        this.draft,
        this.draft.map(
          (grade, index) => html`<div class="fields">
        ${textField('Label', 'label', grade.label, { required: true })}${numberField('Gain', 'gain', grade.gain, { required: true }, 0)}
        ${selectField('Relevant at', 'level', LEVELS, grade.level ?? '')}${textField('Meaning', 'description', grade.description)}
        <button type="button" class="quiet" aria-label="Remove grade ${grade.label}" @click=${reshape((grades) => grades.toSpliced(index, 1))}>Remove</button></div>`,
        ),
      )}
      <div class="row"><button class="primary">Save the scale</button>
        <button type="button" @click=${reshape((grades) => [{ label: '', gain: (grades[0]?.gain ?? 0) + 1, level: 'rigid', description: '' }, ...grades])}>Add a grade</button>${this.savingScale.render()}</div></form>`;
  }

  override render() {
    const submit = (values: Values) =>
      this.save(this.savingSettings, () =>
        api('PATCH /api/settings', {
          name: values.text('name'),
          guidelines: values.text('guidelines') ?? '',
          order: values.text<Settings['order']>('order'),
          seed: values.number('seed'),
          rules: values.text<Settings['rules']>('rules'),
        }),
      );
    return html`<div class="page"><h1>Settings</h1>${this.settings.render(
      ({ name, guidelines, order, seed, rules }) => html`
      <form class="card stack" @submit=${withValues(submit)}><h2>Campaign</h2>
        ${areaField('Name', 'name', name, 1)}${areaField('Guidelines, shown beside every topic', 'guidelines', guidelines, 5)}
        <div class="fields">${selectField('Order of judging', 'order', ORDERS, order)}${numberField('Seed of the random order', 'seed', seed, { required: true }, 0)}
          ${selectField(
            'Submission rules',
            'rules',
            [
              ['none', 'None'],
              ['ntcir4', 'NTCIR-4'],
            ],
            rules,
          )}</div>
        <div class="row"><button class="primary">Save the settings</button>${this.savingSettings.render()}</div></form>
      ${this.scaleForm()}`,
    )}</div>`;
  }
}
