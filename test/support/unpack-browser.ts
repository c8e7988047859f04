import { browserPath } from '../../scripts/harness/browser.ts';

/** Once, before the tests: two of them unpacking it at a time would start half a browser. */
export async function setup() {
  // Where there is none, the tests that need one say so.
  await browserPath().catch(() => {});
}
