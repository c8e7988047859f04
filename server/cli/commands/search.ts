import type { Command } from 'commander';
import { plural } from '../../../schema/view/number.ts';
import { searchDocuments } from '../../campaign/judging/search.ts';
import { Refusal } from '../../ir/refusal.ts';
import { table } from '../../present/views/table.ts';
import { withCampaign } from '../campaign-file.ts';
import { example, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

const PROBLEMS = {
  'no-terms': 'The query has no word to search for.',
  'only-not': 'NOT needs something to search for beside it.',
  'too-long': 'The query is too long. Use fewer words.',
  'no-documents': 'There are no documents to search. Import them with "poolbench import documents".',
  unavailable: 'Search is unavailable.',
  partial: 'These results are incomplete.',
};

export function define(command: Command): void {
  example(withTables(command), `search '"early warning" railway OR train NOT tsunami' --lang en`)
    .argument('<query...>', 'words, "phrases", OR and NOT')
    .option('--lang <language>', 'only documents in this language')
    .action((words: string[], flags: OutputFlags & { lang?: string }) =>
      withCampaign(command, 'none', async (campaign) => {
        const { trouble = [], ...results } = await searchDocuments(campaign, { q: words.join(' '), lang: flags.lang });
        const { problem } = results;
        if (problem && problem !== 'partial') throw new Refusal([PROBLEMS[problem], trouble]);
        const rows = results.hits.map(({ document, lang, title, snippet }) => [
          document,
          lang,
          title || snippet.map(({ text }) => text).join(''),
        ]);
        const title = `${results.capped || problem ? 'At least ' : ''}${plural(results.matches, 'match', 'matches')}`;
        printResult(flags, results, () => ({
          tables: [table('hits', title, { Document: 'text', Language: 'text', Title: 'text' }, rows)],
        }));
        if (problem) throw new Refusal([PROBLEMS[problem], trouble]);
      }),
    );
}
