import type { Command } from 'commander';
import { plural } from '../../../schema/view/number.ts';
import { deepenByHand, stopByHand } from '../../campaign/pooling/steer.ts';
import { dropTopics, listEveryTopic, renameTopic } from '../../campaign/setup/topics.ts';
import { depthTable } from '../../present/views/pool.ts';
import { table } from '../../present/views/table.ts';
import { withCampaign } from '../campaign-file.ts';
import { printJson, write } from '../messages.ts';
import { example, withJson, withTables } from '../options.ts';
import { type OutputFlags, printResult } from '../output.ts';

export function define(command: Command): void {
  const verb = (name: string, description: string, sample: string) =>
    example(command.command(name).description(description), `topic ${name} ${sample}`.trim());
  const confirm = ({ json }: OutputFlags, topics: string[], message: string) =>
    json ? printJson({ topics }) : write(`${message}\n`);
  example(command, 'topic drop 0104');

  withTables(verb('list', 'List the topics', '')).action(async (flags: OutputFlags) => {
    const topics = await withCampaign(command, 'none', listEveryTopic);
    const rows = topics.map(({ id, texts: [text], dropped }) => [
      id,
      dropped ? 'dropped' : '',
      text?.title || text?.description || '',
    ]);
    printResult(flags, { topics }, () => ({
      tables: [table('topics', 'Topics', { Topic: 'text', State: 'text', Title: 'text' }, rows)],
    }));
  });
  withJson(verb('rename', "Change a topic's ID everywhere: in its text, runs, pool and grades", '101 0101'))
    .argument('<old>')
    .argument('<new>')
    .action(async (old: string, id: string, flags: OutputFlags) => {
      await withCampaign(command, 'quick', (campaign) => renameTopic(campaign, old, id));
      confirm(flags, [id], `Renamed topic ${old} to ${id}.`);
    });
  for (const [name, description, outcome] of [
    ['drop', 'Leave topics out of queues, scores and releases; their grades are kept', 'Dropped'],
    ['restore', 'Take dropped topics back', 'Restored'],
  ] as const) {
    withJson(verb(name, description, '0104 0105'))
      .argument('<ids...>')
      .action(async (ids: string[], flags: OutputFlags) => {
        await withCampaign(command, 'quick', (campaign) => dropTopics(campaign, ids, name === 'drop'));
        confirm(flags, ids, `${outcome} ${plural(ids.length, 'topic')}.`);
      });
  }
  for (const [name, description, steer] of [
    ['deepen', 'Take topics a step deeper, whatever their yield', deepenByHand],
    ['stop', 'Keep topics at their present depth, whatever their yield', stopByHand],
  ] as const) {
    withTables(verb(name, description, '0104 0105'))
      .argument('<ids...>')
      .action(async (ids: string[], flags: OutputFlags) => {
        const result = await withCampaign(command, 'quick', (campaign) => steer(campaign, ids));
        printResult(flags, result, () => ({ tables: [depthTable(result.topics)] }));
      });
  }
}
