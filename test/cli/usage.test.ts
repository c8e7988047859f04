import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { finished, launch } from '../../scripts/harness/processes.ts';
import { packageFile } from '../../server/package-root.ts';
import { numbered, runText } from '../support/campaigns.ts';
import { workspace } from '../support/workspace.ts';

const commandsIn = (help) =>
  Array.from(
    help
      .split('Commands:')[1]
      ?.split('\n\n')[0]
      .matchAll(/^ {2}(?!help)([\w-]+)/gm) ?? [],
    ([, name]) => name,
  );

test('every command has help with an example, and it and its flags are in the manual', async () => {
  const space = workspace();
  const manual = readdirSync(packageFile('docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => readFileSync(packageFile('docs', name), 'utf8'))
    .join('\n');
  const commands = commandsIn(await space.run`--help`).map((name) => [name]);
  for (const words of commands) {
    const help = await space.run`${words} --help`;
    expect(help).toMatch(new RegExp(`Examples?:\n  poolbench ${words.join(' ')}`));
    const flags = Array.from(help.matchAll(/^ {2}(--[a-z-]+)/gm), ([, flag]) => flag);
    expect([`\`${words.join(' ')}`, ...flags].filter((text) => !manual.includes(text))).toEqual([]);
    commands.push(...commandsIn(help).map((name) => [...words, name]));
  }
  expect(commands.length).toBeGreaterThan(40);
});

test.each([
  ['nonsense', 2],
  ['pool', 2],
  ['pool --depth 0', 2],
  ['pool --depth 1e3', 2],
  ['pool --depth 5 --step 1', 2],
  ['export qrels --level strict', 2],
  ['study --variant G', 2],
  ['study --depth 5', 2],
  ['assign --topics all', 2],
  ['import candidates x', 2],
  ['scores --json --format csv', 2],
  ['import topics x --encoding klingon', 2],
  ['init', 1],
  ['import runs absent', 1],
  ['pool --depth 5', 1],
  ['user link nobody', 1],
  ['status --campaign absent.db', 1],
  ['backup campaign.db', 1],
  ['report --out absent/r.html', 1],
])('"%s" exits with %d and no stack trace', async (command, status) => {
  const space = workspace();
  await space.run`init`;
  const outcome = await space.attempt`${command.split(' ')}`;
  expect(outcome).toEqual({ status, stdout: '', stderr: expect.stringContaining('error: ') });
  expect(outcome.stderr).not.toMatch(/^\s+at /m);
  expect(existsSync(space.path('absent.db'))).toBe(false);
});

test('a closed pipe is no error', async () => {
  const space = workspace();
  const child = launch(space.folder, [
    'fuse',
    '--method',
    'rrf',
    '--depth',
    '50000',
    space.write('run', runText('r', { 1: numbered(50_000) })),
  ]);
  child.stdout.once('data', () => child.stdout.destroy());
  expect(await finished(child)).toMatchObject({ status: 0, stderr: '' });
});

test('demo will not hand out links to a real campaign', async () => {
  const space = workspace();
  await space.run`init`;
  expect(await space.attempt`demo --campaign campaign.db --port 0`).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is not the demo campaign'),
  });
});

test('a second value for a flag that takes one is warned of, but not one that adds to a list', async () => {
  const space = workspace();
  const files = [space.write('qrels', '1 0 a 1\n'), space.write('run', runText('r', { 1: 'b a' }))];
  expect(await space.attempt`eval -m map -m P.5 -l 1 -l 1 -M 1 -M 2 ${files}`).toEqual({
    status: 0,
    stdout: expect.stringMatching(/^map\s+all\s0.5000/),
    stderr: 'warning: --Max_retrieved_per_topic takes one value, so only the last counts.\n',
  });
  await space.run`init`;
  expect((await space.attempt`user add one --role organizer --role assessor`).stderr).toMatch('--role takes one value');
});
