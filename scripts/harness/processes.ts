/** Runs the built binary as users do, for tests and benchmarks. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { packageFile } from '../../server/package-root.ts';

export const BINARY = packageFile('dist', 'poolbench.js');

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

export async function finished(child: ChildProcess): Promise<Finished> {
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr'] as const) {
    child[stream]?.setEncoding('utf8').on('data', (text: string) => {
      output[stream] += text;
    });
  }
  const [status] = await once(child, 'close');
  return { status, ...output };
}

export const launch = (cwd: string, args: readonly string[], nodeFlags: readonly string[] = []): ChildProcess =>
  spawn(process.execPath, [...nodeFlags, BINARY, ...args], { cwd });

/** Returns standard output, and throws unless the command succeeds. */
export async function poolbench(cwd: string, ...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await finished(launch(cwd, args));
  if (status !== 0) throw new Error(`poolbench ${args.join(' ')} ended with ${status}:\n${stderr}`);
  return stdout;
}

export interface Server {
  address: string;
  port: string;
  /** The sign-in links that it printed. */
  links: string[];
  stop(signal?: NodeJS.Signals): Promise<Finished>;
}

/** On loopback, and on a free port unless `args` names one. */
export async function serve(cwd: string, command: 'serve' | 'demo' = 'serve', ...args: string[]): Promise<Server> {
  const child = launch(cwd, [command, '--port', '0', ...args]);
  const ended = finished(child);
  const failed = ended.then(({ stderr }) => Promise.reject(new Error(`The server did not start:\n${stderr}`)));
  const [printed] = await Promise.race([once(child.stdout!, 'data'), failed]);
  const [address = '', ...links] = String(printed).match(/http:\S+/g) ?? [];
  return {
    address,
    links,
    port: new URL(address).port,
    stop(signal = 'SIGTERM') {
      child.kill(signal);
      return ended;
    },
  };
}

export const addUser = async (cwd: string, name: string, role: string): Promise<string> =>
  JSON.parse(await poolbench(cwd, 'user', 'add', name, '--role', role, '--json')).token;
