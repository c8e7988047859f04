/** Remedies as links and buttons. */
import { html, nothing } from 'lit';
import type { Role } from '../../schema/api/people.ts';
import type { Remedy, Step } from '../../schema/problems/message.ts';
import { queryString } from './api.ts';
import { t } from './language.ts';

const STEPS: Record<Step, { path: string; role: Role; label: () => string }> = {
  import: { path: '/import', role: 'organizer', label: () => 'Import files' },
  'add-baselines': { path: '/runs', role: 'organizer', label: () => 'Add baselines' },
  'build-pool': { path: '/pool', role: 'organizer', label: () => 'Build the pool' },
  'see-people': { path: '/people', role: 'organizer', label: () => 'See the people' },
  'see-runs': { path: '/runs', role: 'organizer', label: () => 'See the runs' },
  'see-progress': { path: '/progress', role: 'organizer', label: () => 'See Progress' },
  'see-history': { path: '/history', role: 'organizer', label: () => 'See History' },
  'see-corpus': { path: '/corpus', role: 'organizer', label: () => 'See Corpus' },
  'see-my-topics': { path: '/', role: 'assessor', label: () => t().myTopics },
  judge: { path: '/judge', role: 'assessor', label: () => t().review },
};

/** Only where the user may go, and is not already. */
export function stepLink({ step, topic }: Extract<Remedy, { step: Step }>, userRole: string | undefined) {
  const { path, role, label } = STEPS[step];
  const address = path + queryString({ topic });
  const offered = role === userRole && address !== location.pathname + location.search;
  return offered ? html`<a class="button" href=${address}>${label()}</a>` : nothing;
}

type Field = HTMLInputElement | HTMLSelectElement;

const labelOf = (field: Field) => field.labels?.[0]?.querySelector('span')?.textContent;

function focusOn(field: Field): void {
  const details = field.closest('details');
  if (details) details.open = true;
  field.focus();
}

function fillIn(field: Field, value: string | true): void {
  Object.assign(field, value === true ? { checked: true } : { value });
  field.form?.requestSubmit();
}

/** Sets the option in the forms that made the request, and is named after their own control. */
export function optionButton(
  { option, value }: Extract<Remedy, { option: string }>,
  forms: readonly HTMLFormElement[],
  onMended: () => void,
) {
  const fields = forms.flatMap((form) =>
    [...form.querySelectorAll<Field>('input, select')].filter(({ name }) => name === option),
  );
  const [first] = fields;
  if (!first) return nothing;
  if (value === undefined)
    return html`<button type="button" @click=${() => focusOn(first)}>Set “${labelOf(first)}”</button>`;
  const choice = first instanceof HTMLSelectElement && [...first.options].find((each) => each.value === value)?.text;
  const typed = first.type === 'text' && `${labelOf(first)}: ${value}`;
  const mend = () => {
    for (const field of fields) fillIn(field, value);
    onMended();
  };
  return html`<button type="button" @click=${mend}>${choice || typed || labelOf(first)}</button>`;
}
