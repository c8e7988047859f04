import { html, nothing } from 'lit';
import { customElement, state } from 'lit/decorators.js';
import { repeat } from 'lit/directives/repeat.js';
import type { CheckReport, FileKind, ImportSummary, Job } from '../../schema/api/imports.ts';
import { plural, thousands } from '../../schema/view/number.ts';
import { api } from '../shared/api.ts';
import { Screen } from '../shared/element.ts';
import { Action, warningList } from '../shared/tasks.ts';
import { applicableOptions, fileCard, KINDS } from './file-card.ts';
import { follow, jobProgress } from './jobs.ts';
import { droppedFiles, StagedFile } from './staged-file.ts';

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
  @state() private files: StagedFile[] = [];
  @state() private imported: ImportSummary[] = [];
  @state() private findings: string[] = [];
  @state() private job: Job | undefined;
  @state() private dragging = false;
  private readonly action = new Action(this);
  private uploading = Promise.resolve();

  private add(files: File[]): void {
    const added = files.map((file) => new StagedFile(file, () => this.requestUpdate()));
    this.files = [...this.files, ...added];
    for (const staged of added)
      this.uploading = this.uploading.then(() => (this.files.includes(staged) ? staged.send() : undefined));
  }

  private discard(staged: StagedFile): void {
    this.files = this.files.filter((other) => other !== staged);
    // The server clears abandoned uploads by itself, should this fail.
    if (staged.upload) api('DELETE /api/uploads', { upload: staged.upload }).catch(() => {});
  }

  private ofKind(kind: FileKind): StagedFile[] {
    return this.files.filter((staged) => staged.ready && staged.preview?.kind === kind);
  }

  private async importAll(): Promise<void> {
    const [meta, ...moreMeta] = this.ofKind('metadata');
    if (moreMeta.length > 0 || (meta && this.ofKind('runs').length === 0))
      throw new Error('Add one table of run metadata, together with the runs that it describes.');
    for (const kind of Object.keys(KINDS).filter((name) => name !== 'metadata') as FileKind[]) {
      for (let [first] = this.ofKind(kind); first; [first] = this.ofKind(kind)) {
        const options = applicableOptions(first);
        const together = this.ofKind(kind).filter(
          (staged) => JSON.stringify(applicableOptions(staged)) === JSON.stringify(options),
        );
        const started = await api('POST /api/imports', {
          kind,
          options,
          uploads: together.map(({ upload }) => upload!),
          meta: kind === 'runs' ? meta?.upload : undefined,
        });
        const { imported } = await follow(started, (job) => {
          this.job = job;
        });
        this.imported = [...this.imported, imported!];
        this.files = this.files.filter((staged) => !together.includes(staged));
      }
    }
    if (meta) this.discard(meta);
  }

  private async check(): Promise<string> {
    const report = await api('POST /api/checks', { uploads: this.ofKind('runs').map(({ upload }) => upload!) });
    this.findings = checkFindings(report);
    return report.ok ? `Checked ${plural(report.runs.length, 'run')}: no errors.` : '';
  }

  private dropZone() {
    const drag = (event: DragEvent) => {
      event.preventDefault();
      this.dragging = event.type === 'dragover';
      if (event.type === 'drop' && event.dataTransfer)
        void droppedFiles(event.dataTransfer).then((files) => this.add(files));
    };
    const pick = ({ target }: Event) => {
      const input = target as HTMLInputElement;
      this.add([...(input.files ?? [])]);
      input.value = '';
    };
    return html`<label class="drop ${this.dragging ? 'over' : ''}" @dragover=${drag} @dragleave=${drag} @drop=${drag}>
      <b>Drop files or folders here, or choose files</b>
      <span class="hint">Topics, documents, pair tables, runs and their metadata, candidates and qrels; gzipped or not. Nothing is stored until you confirm.</span>
      <input class="unseen" type="file" multiple @change=${pick}></label>`;
  }

  override render() {
    const { files, action } = this;
    const ready = files.filter((staged) => staged.ready).length;
    const busy = action.busy || files.some(({ preview, error }) => !preview && !error);
    return html`<div class="page"><h1>Import</h1>${this.dropZone()}
      ${this.imported.length > 0 ? html`<section class="card imported"><h2>Imported</h2><ul>${this.imported.map(summaryLine)}</ul><a class="button" href="/">See what is next</a></section>` : nothing}
      ${
        files.length > 0
          ? html`<div class="row">
        <button class="primary" ?disabled=${busy || ready === 0} @click=${() => action.run(() => this.importAll())}>Import ${plural(ready, 'file')}</button>
        ${this.ofKind('runs').length > 0 ? html`<button ?disabled=${busy} @click=${() => action.run(() => this.check())}>Check the runs</button>` : nothing}
        ${jobProgress(this.job)}</div>`
          : nothing
      }
      ${action.render()}${warningList(files.length > 0 ? this.findings : [])}
      <ul class="stack" ?inert=${action.busy}>${repeat(
        files,
        (staged) => staged,
        (staged) => fileCard(staged, files.length <= 4, () => this.discard(staged)),
      )}</ul></div>`;
  }
}
