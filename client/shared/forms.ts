import { html, nothing } from 'lit';
import { ifDefined } from 'lit/directives/if-defined.js';
import { live } from 'lit/directives/live.js';

/** A form's values by name; an empty one is undefined. */
export class Values {
  private readonly data: FormData;

  constructor(readonly form: HTMLFormElement) {
    this.data = new FormData(form);
  }

  text<T extends string = string>(name: string): T | undefined {
    return (String(this.data.get(name) ?? '').trim() || undefined) as T | undefined;
  }

  number(name: string): number | undefined {
    return this.text(name) === undefined ? undefined : Number(this.text(name));
  }

  flag(name: string): true | undefined {
    return this.data.has(name) || undefined;
  }

  list(name: string): string[] {
    return this.data.getAll(name).map(String);
  }
}

/** A listener for any event of a form, which keeps the browser from submitting it. */
export const withValues =
  <Host>(host: Host, use: (this: Host, values: Values) => unknown) =>
  (event: Event): void => {
    if (event.type === 'submit') event.preventDefault();
    use.call(host, new Values(event.currentTarget as HTMLFormElement));
  };

export const valueIn = ({ target }: Event): string => (target as HTMLInputElement).value;

export type Choice = string | readonly [value: string, label: string];

const partsOf = (choice: Choice) => (typeof choice === 'string' ? [choice, choice] : choice);

export const options = (choices: readonly Choice[], chosen = '') =>
  choices
    .map(partsOf)
    .map(([value, label]) => html`<option value=${value} .selected=${value === chosen}>${label}</option>`);

export const selectField = (label: string, name: string, choices: readonly Choice[], chosen?: string) => html`
  <label class="field">
    <span>${label}</span>
    <select name=${name}>
      ${options(choices, chosen ?? partsOf(choices[0] ?? '')[0])}
    </select>
  </label>
`;

interface FieldOptions {
  required?: boolean;
  placeholder?: string;
  suggestions?: readonly string[];
}

const suggestionList = (id: string, suggestions: readonly string[]) =>
  html`<datalist id=${id}>${suggestions.map((text) => html`<option value=${text}></option>`)}</datalist>`;

export function textField(
  label: string,
  name: string,
  value = '',
  { required, placeholder, suggestions }: FieldOptions = {},
) {
  const list = suggestions && `${name}-suggestions`;
  return html`
    <label class="field">
      <span>${label}</span>
      <input
        name=${name}
        .value=${value}
        ?required=${required}
        placeholder=${ifDefined(placeholder)}
        list=${ifDefined(list)}
        autocomplete="off"
      />
      ${list ? suggestionList(list, suggestions) : nothing}
    </label>
  `;
}

export function numberField(
  label: string,
  name: string,
  value?: number | string,
  { required, placeholder }: FieldOptions = {},
  least = 1,
) {
  return html`
    <label class="field">
      <span>${label}</span>
      <input
        type="number"
        min=${least}
        name=${name}
        .value=${String(value ?? '')}
        ?required=${required}
        placeholder=${ifDefined(placeholder)}
      />
    </label>
  `;
}

/** From 0 to 1. */
export const shareField = (
  label: string,
  name: string,
  value: number | string | undefined,
  placeholder: string,
) => html`
  <label class="field">
    <span>${label}</span>
    <input
      type="number"
      min="0"
      max="1"
      step="any"
      name=${name}
      .value=${String(value ?? '')}
      placeholder=${placeholder}
    />
  </label>
`;

export const areaField = (label: string, name: string, value: string, rows: number, lang?: string) => html`
  <label class="field wide">
    <span>${label}</span>
    <textarea name=${name} rows=${rows} dir="auto" lang=${lang || nothing} .value=${value}></textarea>
  </label>
`;

export const checkField = (label: string, name: string, checked = false, value = 'true') => html`
  <label class="check">
    <input type="checkbox" name=${name} value=${value} .checked=${checked} />
    <span>${label}</span>
  </label>
`;

/** For a box whose state comes from elsewhere, and must follow it. */
export const liveCheck = (label: string, checked: boolean, change: () => void) => html`
  <label class="check">
    <input type="checkbox" .checked=${live(checked)} @change=${change} />
    <span>${label}</span>
  </label>
`;

const LEVEL_MEANINGS: Record<string, string> = {
  rigid: 'rigid: fully relevant',
  relaxed: 'relaxed: partly relevant too',
};

export function levelField(levels: readonly Choice[], chosen?: string) {
  const explained = levels.map(partsOf).map(([value, label]) => [value!, LEVEL_MEANINGS[label!] ?? label!] as const);
  return selectField('Level of relevance', 'level', explained, chosen);
}

export const minRigidField = (value?: string) =>
  numberField('Skip topics with fewer fully relevant documents than', 'minRigid', value, { placeholder: 'skip none' });

export async function copyText(text: string): Promise<string> {
  // Browsers offer the clipboard only to pages on HTTPS or on this computer.
  if (!navigator.clipboard) return 'Select the text and copy it.';
  return navigator.clipboard.writeText(text).then(
    () => 'Copied.',
    () => 'Select the text and copy it.',
  );
}
