import { existsSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import type { Command } from 'commander';
import type { Level } from '../../../schema/api/campaign.ts';
import { campaignReport } from '../../campaign/report/report.ts';
import { Refusal } from '../../ir/refusal.ts';
import { withCampaign } from '../campaign-file.ts';
import { write } from '../messages.ts';
import { example, withScope } from '../options.ts';

export function define(command: Command): void {
  example(withScope(command), 'report --out overview.html --level rigid --min-rigid 3')
    .requiredOption('--out <file>', 'the page to write')
    .action(async ({ out, ...scope }: { out: string; level?: Level; minRigid?: number }) => {
      // A slip of the keyboard must not overwrite a campaign.
      if (existsSync(out) && !/\.html?$/i.test(out))
        throw new Refusal(`${out} exists and is not an HTML page. Choose another name.`);
      const page = await withCampaign(command, 'none', (campaign) => campaignReport(campaign, scope));
      const draft = `${out}-draft-${process.pid}`;
      try {
        writeFileSync(draft, page);
        renameSync(draft, out);
      } finally {
        rmSync(draft, { force: true });
      }
      write(`Wrote ${out}.\n`);
    });
}
