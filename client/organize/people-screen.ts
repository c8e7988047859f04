import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import type { Person, Role } from '../../schema/api/people.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { copyText, selectField, textField, type Values, withValues } from '../shared/forms.ts';
import { Action, Loader } from '../shared/tasks.ts';
import './assignment-panel.ts';

const languagesIn = (text = '') => text.split(/[\s,]+/).filter(Boolean);

@customElement('pb-people')
export default class PeopleScreen extends Screen {
  /** Shown once: the server keeps only a hash. */
  @state() private links = new Map<string, string>();
  private readonly people = new Loader(this, () => api('GET /api/people'));
  private readonly action = new Action(this);

  private act(work: () => Promise<unknown>): void {
    void this.action.run(() => work().finally(this.people.load));
  }

  private showLink({ name, token }: { name: string; token: string }): void {
    this.links = new Map([...this.links, [name, `${location.origin}/signin#${token}`]]);
  }

  private async add(values: Values): Promise<void> {
    this.showLink(
      await api('POST /api/people', {
        name: values.text('name') ?? '',
        role: values.text<Role>('role')!,
        languages: languagesIn(values.text('languages')),
      }),
    );
    values.form.reset();
  }

  private revoke(name: string): void {
    const own =
      name === this.me.name ? ' This is your own account: you will need "poolbench user link" to get back in.' : '';
    if (!confirm(`End all of ${name}'s links and sign-ins? Their grades stay.${own}`)) return;
    this.links.delete(name);
    this.act(() => api('POST /api/people/revoke', { name }).then(() => `${name} can no longer sign in.`));
  }

  private row({ name, role, languages, topics, hasLink }: Person) {
    const setLanguages = ({ target }: Event) =>
      this.act(() =>
        api('PATCH /api/people', { name, languages: languagesIn((target as HTMLInputElement).value) }).then(
          () => `Saved the languages of ${name}.`,
        ),
      );
    return html`<tr><th scope="row">${name}</th><td>${role}</td>
      <td>${role === 'assessor' ? html`<input aria-label="Languages of ${name}" placeholder="any" .value=${languages.join(', ')} @change=${setLanguages}>` : nothing}</td>
      <td class="number">${role === 'assessor' ? topics : ''}</td>
      <td class="number">${
        role === 'model'
          ? nothing
          : html`
        <button aria-label="New link for ${name}" @click=${() => this.act(async () => this.showLink(await api('POST /api/people/link', { name })))}>New link</button>
        <button aria-label="Revoke ${name}" ?disabled=${!hasLink} @click=${() => this.revoke(name)}>Revoke</button>`
      }</td></tr>`;
  }

  override render() {
    return html`<div class="page"><h1>People</h1>
      <section class="card stack"><h2>Accounts</h2>
        <form class="fields" @submit=${withValues((values) => this.act(() => this.add(values)))}>
          ${textField('Name', 'name', '', { required: true })}${selectField('Role', 'role', ['assessor', 'researcher', 'organizer'])}
          ${textField('Reads', 'languages', '', { placeholder: 'any, or such as ja, en' })}<button class="primary">Add person</button></form>
        ${[...this.links].map(
          ([
            name,
            link,
          ]) => html`<div class="notice link"><span>Send this to <b>${name}</b> privately. It is shown only now.</span>
          <input readonly aria-label="Link for ${name}" .value=${link} @focus=${({ target }: Event) => (target as HTMLInputElement).select()}>
          <button @click=${() => this.action.run(() => copyText(link))}>Copy</button></div>`,
        )}
        ${this.action.render()}
        ${this.people.render(
          (
            people,
          ) => html`<div class="scroller"><table><thead><tr><th>Name</th><th>Role</th><th>Reads</th><th class="number">Topics</th><td></td></tr></thead>
          <tbody>${people.map((person) => this.row(person))}</tbody></table></div>`,
        )}
      </section>
      <pb-assignments .assessors=${this.people.value?.filter(({ role }) => role === 'assessor').map(({ name }) => name) ?? []} @pb-assigned=${this.people.load}></pb-assignments></div>`;
  }
}
