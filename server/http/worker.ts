import { parentPort, workerData } from 'node:worker_threads';
import { type Campaign, explainFault, openCampaign } from '../campaign/lifecycle.ts';
import { Refusal } from '../ir/refusal.ts';
import type { Call, Outcome } from './lane.ts';
import { createOperations } from './operations.ts';

const port = parentPort!;
const send = (outcome: Outcome) => port.postMessage(outcome);
const operations = createOperations((message, fraction) => send({ progress: { message, fraction } }));
const campaign = openCampaign(workerData);

port.on('message', async (call: Call | 'close') => {
  if (call === 'close') {
    campaign.close();
    port.close();
    return;
  }
  try {
    const operation = operations[call.name] as (campaign: Campaign, ...args: unknown[]) => unknown;
    send({ result: await operation(campaign, ...call.args) });
  } catch (thrown) {
    const error = explainFault(thrown, campaign.path);
    send(
      error instanceof Refusal
        ? { refusal: { message: error.message, reason: error.reason } }
        : { crash: String((error as Error).stack ?? error) },
    );
  }
});
