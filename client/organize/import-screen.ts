import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { CheckReport, ImportSummary } from '../../schema/api/imports.ts';
import { plural, thousands } from '../../schema/view/number.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { warningList } from '../shared/tasks.ts';
import { fileCard, KINDS } from './file-card.ts';
import { importQueue } from './import-queue.ts';
import { jobProgress } from './jobs.ts';
import { droppedFiles } from './staged-file.ts';

function summaryLine({ kind, files, unit, added, replaced, unchanged, leftOut, detail, warnings }: ImportSummary) {
  const others = Object.entries({ replaced, unchanged, 'left out': leftOut }).flatMap(([word, count]) =>
    count > 0 ? `, ${thousands(count)} ${word}` : [],
  );
  return html`<li><b>${KINDS[kind]}</b>: ${plural(added, unit)} added${others}, from ${files.length > 1 ? plural(files.length, 'file') : files[0]?.name}${detail ? ` (${detail})` : ''}.${warningList(warnings)}</li>`;
}

function checkFindings({ runs, groups }: CheckReport): string[] {
  return [
    ...runs.flatMap(({ file, errors, warnings }) => [
      ...errors.map((error) => `Error in ${file}: ${error}`),
      ...warnings.map((warning) => `${file}: ${warning}`),
    ]),
    ...groups,
  ];
}

@customElement('pb-import')
export default class ImportScreen extends Screen {
  @state() private findings: string[] = [];
  @state() private dragging = false;

  override connectedCallback(): void {
    super.connectedCallback();
    this.listen(importQueue, 'change', () => this.requestUpdate());
  }

  private async check(): Promise<string> {
    const report = await api('POST /api/checks', { uploads: importQueue.ofKind('runs').map(({ upload }) => upload!) });
    this.findings = checkFindings(report);
    return report.ok ? `Checked ${plural(report.runs.length, 'run')}: no errors.` : '';
  }

  private dropZone() {
    const drag = (event: DragEvent) => {
      event.preventDefault();
      this.dragging = event.type === 'dragover';
      if (event.type === 'drop' && event.dataTransfer)
        void droppedFiles(event.dataTransfer).then((files) => importQueue.add(files));
    };
    const pick = ({ target }: Event) => {
      const input = target as HTMLInputElement;
      importQueue.add([...(input.files ?? [])]);
      input.value = '';
    };
    return html`<label class="drop ${this.dragging ? 'over' : ''}" @dragover=${drag} @dragleave=${drag} @drop=${drag}>
      <b>Drop files or folders here, or choose files</b>
      <span class="hint">Topics, documents, pair tables, runs and their metadata, candidates and qrels; gzipped or not. Nothing is stored until you confirm.</span>
      <input class="unseen" type="file" multiple @change=${pick}></label>`;
  }

  override render() {
    const { files, imported, job, action } = importQueue;
    const ready = files.filter((staged) => staged.ready).length;
    const busy = action.busy || files.some(({ preview, error }) => !preview && !error);
    return html`<div class="page"><h1>Import</h1>${this.dropZone()}
      ${imported.length > 0 ? html`<section class="card imported"><h2>Imported${files.length > 0 ? ' so far' : ''}</h2><ul>${imported.map(summaryLine)}</ul>${files.length > 0 ? nothing : html`<a class="button" href="/">See what is next</a>`}</section>` : nothing}
      ${
        files.length > 0
          ? html`<div class="row">
        <button class="primary" ?disabled=${busy || ready === 0} @click=${() => action.run(() => importQueue.importAll())}>Import ${plural(ready, 'file')}</button>
        ${importQueue.ofKind('runs').length > 0 ? html`<button ?disabled=${busy} @click=${() => action.run(() => this.check())}>Check the runs</button>` : nothing}
        ${jobProgress(job)}</div>`
          : nothing
      }
      ${action.render()}${warningList(files.length > 0 ? this.findings : [])}
      <ul class="stack" ?inert=${action.busy}>${repeat(
        files,
        (staged) => staged,
        (staged) => fileCard(staged, files.length <= 4, () => importQueue.discard(staged)),
      )}</ul></div>`;
  }
}
