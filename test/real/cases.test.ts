import { expect, test } from 'vitest';
import { ABSENT, jsonOf } from '../support/shared-data.ts';
import { linesOf, workspace } from '../support/workspace.ts';

test.skipIf(ABSENT)('the cases on which other evaluation tools went wrong', async () => {
  const space = workspace();
  for (const { name, qrels, run, flags, expect: values, error, note } of jsonOf('cases.json')) {
    const { status, stdout, stderr } =
      await space.attempt`eval ${flags} ${space.write('qrels', qrels)} ${space.write('run', run)}`;
    const printed = Object.fromEntries(linesOf(stdout).map((line) => line.split(/\s+all\s+/)));
    expect({ name, status, printed }).toEqual({ name, status: error ? 1 : 0, printed: values ?? {} });
    // Such as "names line 2, topic 1 and document a".
    for (const part of error?.replace(/^\w+ /, '').split(/, | and /) ?? []) expect(stderr).toContain(part);
    if (note) expect(stderr).toContain('warning');
  }
});
