import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { packageFile } from '../../server/package-root.ts';
import { linesOf } from './workspace.ts';

/** Real campaigns with reference results. They belong to others, so they lie beside the project and may be absent. */
export const data = (...parts) => packageFile('..', 'shared', 'data', ...parts);

export const ABSENT = !existsSync(data());

export const textOf = (...parts) => readFileSync(data(...parts), 'utf8');

export const jsonOf = (...parts) => JSON.parse(textOf(...parts));

export function tableOf(...parts) {
  const [header, ...rows] = linesOf(textOf(...parts)).map((line) => line.split('\t'));
  return rows.map((cells) => Object.fromEntries(header.map((name, column) => [name, cells[column]])));
}

export const expectedFiles = (campaign) => (ABSENT ? [] : readdirSync(data(campaign, 'expected')));

/** The same structure, with each number allowed to differ by 1e-6. */
export function within1e6(value) {
  if (typeof value === 'number')
    return expect.toSatisfy(
      (actual) => typeof actual === 'number' && Math.abs(actual - value) <= 1e-6,
      `within 1e-6 of ${value}`,
    );
  if (Array.isArray(value)) return value.map(within1e6);
  return value && typeof value === 'object'
    ? Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, within1e6(inner)]))
    : value;
}
