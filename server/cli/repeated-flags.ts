import type { Command } from 'commander';
import { getOrAdd } from '../ir/collections.ts';
import { warn } from './messages.ts';

/** Of several values for a flag that takes one, the last counts. Scripts may rely on that, so it is not refused. */
export function warnOfRepeatedFlags(command: Command): void {
  const given = new Map<string, Set<unknown>>();
  for (const option of command.options)
    command.on(`option:${option.name()}`, (value) => {
      const gathers = typeof command.getOptionValue(option.attributeName()) === 'object';
      if (!gathers) getOrAdd(given, option.name(), () => new Set()).add(value);
    });
  command.hook('preAction', () =>
    warn(
      [...given].flatMap(([name, { size }]) => (size > 1 ? `--${name} takes one value, so only the last counts.` : [])),
    ),
  );
  command.commands.forEach(warnOfRepeatedFlags);
}
