import { html, nothing } from 'lit';
import type { Grade } from '../../schema/api/campaign.ts';
import type { Dispute } from '../../schema/api/judging.ts';
import { gradeBadge } from '../assess/work-list.ts';
import { gradeMeaning, interfaceLanguage, t } from '../shared/language.ts';

function opinionCard(scale: readonly Grade[], opinion: Dispute['opinions'][number]) {
  const { name, seat, grade, unsure, note, evidence } = opinion;
  const meaning = grade ? gradeMeaning(scale.find(({ label }) => label === grade)?.description ?? '') : t().cannotJudge;
  return html`<li class="opinion">
    <div class="row">${gradeBadge(scale, opinion)}<b>${meaning}</b>${unsure ? html`<span class="tag">${t().unsure}</span>` : nothing}</div>
    <p class="hint">${name}${seat ? ` · ${t().seats[seat]}` : ''}</p>
    ${note ? html`<p class="prose" dir="auto">${note}</p>` : nothing}${evidence ? html`<q dir="auto">${evidence.text}</q>` : nothing}
  </li>`;
}

function historyLine({ at, name, kind, grade, cannotJudge, note }: Dispute['history'][number]) {
  const outcome = kind === 'comment' ? '' : (grade ?? (cannotJudge ? t().cannotJudge : t().cleared));
  const when = new Date(at).toLocaleString(interfaceLanguage(), { dateStyle: 'medium', timeStyle: 'short' });
  return html`<li><time datetime=${at}>${when}</time> ${name} ${t().events[kind]} <b>${outcome}</b> ${note ? html`<q dir="auto">${note}</q>` : nothing}</li>`;
}

/** Both grades with their notes and passages, the discussion, and the history. */
export function disputeCard(
  scale: readonly Grade[],
  { cause, crosses, settled, grade, revisit, opinions, history }: Dispute,
) {
  return html`<div class="dispute">
    <div class="row"><span class="tag ${crosses ? 'attention' : ''}">${crosses ? t().crosses[crosses] : t().causes[cause]}</span>
      ${settled ? html`<span class="tag good">${t().settledBy[settled]}: ${grade ?? t().leftOut}</span>` : nothing}</div>
    ${revisit ? html`<p class="notice warning">${t().revisit}</p>` : nothing}
    <ul class="opinions">${opinions.map((opinion) => opinionCard(scale, opinion))}</ul>
    ${history.filter(({ kind }) => kind === 'comment').map(({ name, note }) => html`<p class="prose comment" dir="auto"><b>${name}</b> ${note}</p>`)}
    <details><summary>${t().history}</summary><ol class="history">${history.map(historyLine)}</ol></details>
  </div>`;
}
