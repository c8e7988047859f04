/** Real OpenSearch nodes on loopback, started from the jars that Maven fetches. They have no security plugin. */
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { packageFile } from '../../../server/package-root.ts';
import { finished } from '../processes.ts';

const LOOPBACK = '127.0.0.1';
const START_MS = 180_000;

const own = (name: string) => packageFile('scripts', 'harness', 'opensearch', name);

async function classPath(folder: string): Promise<string> {
  const list = join(folder, 'classpath');
  const goal = 'org.apache.maven.plugins:maven-dependency-plugin:3.6.1:build-classpath';
  const { status, stdout } = await finished(
    spawn('mvn', ['-B', '-q', '-f', own('pom.xml'), goal, `-Dmdep.outputFile=${list}`]),
  ).catch((error: Error) => ({ status: 1, stdout: error.message }));
  if (status !== 0) throw new Error(`Test nodes need Java 17 and Maven, which could not fetch the jars:\n${stdout}`);
  return readFileSync(list, 'utf8');
}

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer().listen(0, LOOPBACK));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

export class TestNode {
  private child: ChildProcess | undefined;

  constructor(
    readonly address: string,
    private readonly args: readonly string[],
    private readonly log: string,
  ) {}

  get pid(): number | undefined {
    return this.child?.pid;
  }

  private get isRunning(): boolean {
    return this.child?.exitCode === null && this.child.signalCode === null;
  }

  /** Resolves when it has joined the cluster. */
  async start(): Promise<void> {
    if (this.isRunning) return;
    const log = openSync(this.log, 'w');
    this.child = spawn('java', this.args, { stdio: ['pipe', log, log] });
    closeSync(log);
    for (const deadline = Date.now() + START_MS; this.isRunning && Date.now() < deadline; await sleep(250)) {
      const health = await fetch(`${this.address}/_cluster/health?cluster_manager_timeout=1s`).catch(() => undefined);
      if (health?.ok) return;
    }
    await this.kill();
    throw new Error(`The node did not start:\n${readFileSync(this.log, 'utf8').slice(-4000)}`);
  }

  async kill(): Promise<void> {
    if (!this.isRunning) return;
    this.child!.kill('SIGKILL');
    await once(this.child!, 'exit');
  }
}

/** Enough for tests, and soon started. */
const SMALL = ['-Xmx400m', '-XX:TieredStopAtLevel=1'];

/** Two nodes, with their data in `folder`. Of two, only one can manage the cluster, so the second is the one to kill. */
export async function startNodes(folder: string, javaFlags = SMALL): Promise<[TestNode, TestNode]> {
  mkdirSync(folder, { recursive: true });
  const [jars, ports] = [await classPath(folder), await freePorts(4)];
  const node = (number: number) => {
    const name = `node-${number + 1}`;
    const settings = {
      'cluster.name': 'poolbench-test',
      'node.name': name,
      'node.roles': number === 0 ? 'cluster_manager,data' : 'data',
      'path.home': join(folder, name),
      'network.host': LOOPBACK,
      'http.port': ports[number],
      'transport.port': ports[number + 2],
      'discovery.seed_hosts': `${LOOPBACK}:${ports[2]}`,
      'cluster.initial_cluster_manager_nodes': 'node-1',
      // A development machine's disk is often fuller, and these heaps smaller, than OpenSearch likes.
      'cluster.routing.allocation.disk.threshold_enabled': false,
      'indices.breaker.total.use_real_memory': false,
    };
    const args = [
      ...javaFlags,
      '-XX:+UseSerialGC',
      ...['-cp', jars, own('TestNode.java')],
      ...Object.entries(settings).map((setting) => setting.join('=')),
    ];
    return new TestNode(`http://${LOOPBACK}:${ports[number]}`, args, join(folder, `${name}.log`));
  };
  const nodes: [TestNode, TestNode] = [node(0), node(1)];
  try {
    await Promise.all(nodes.map((each) => each.start()));
  } catch (error) {
    await Promise.all(nodes.map((each) => each.kill()));
    throw error;
  }
  return nodes;
}
