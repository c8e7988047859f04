import { html, nothing } from 'lit';
import { saveFile } from '../shared/api.ts';
import { t } from '../shared/language.ts';
import type { Outbox } from './outbox.ts';

export function saveStatus({ waiting, refused, trouble }: Outbox) {
  const unsaved = waiting.length + refused.length;
  const state = unsaved === 0 ? 'saved' : trouble || refused.length > 0 ? 'unsaved' : 'saving';
  return html`<span class="save-status" data-state=${state}>${state === 'saved' ? t().saved : t()[state](unsaved)}</span>`;
}

export function saveNotices(outbox: Outbox) {
  const { trouble, waiting, refused, others } = outbox;
  const saveRefused = () => saveFile('unsaved.json', new Blob([JSON.stringify(refused, null, 2)]));
  return html`
    ${trouble && waiting.length > 0 ? html`<div class="banner" role="alert">${trouble === 'offline' ? t().offline : t().signedOut}</div>` : nothing}
    ${
      refused.length > 0
        ? html`<div class="banner" role="alert"><span>${t().refused(refused.length)} ${refused[0]!.refusal}</span>
      <button @click=${() => outbox.retryRefused()}>${t().retry}</button>
      <button @click=${saveRefused}>${t().downloadRefused}</button>
      <button @click=${() => confirm(t().confirmDiscard) && outbox.discardRefused()}>${t().discardRefused}</button></div>`
        : nothing
    }
    ${[...new Set(others)].map((name) => html`<div class="banner" role="status">${t().othersWaiting(name, others.filter((other) => other === name).length)}</div>`)}`;
}
