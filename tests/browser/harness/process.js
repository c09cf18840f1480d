// Waiting for programs that the tests start.

import { once } from "node:events";
import { createServer } from "node:net";
import { setTimeout } from "node:timers/promises";
import { PATIENCE } from "./browser.js";

/** @returns {Promise<number>} A port of the loopback address that is free just now. */
export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/**
 * Asks again and again until the answer is truthy.
 * @template T
 * @param {() => Promise<T>} ask
 * @param {string} what What is waited for.
 * @returns {Promise<T>}
 */
export async function until(ask, what) {
  for (const deadline = Date.now() + PATIENCE; Date.now() < deadline; await setTimeout(100)) {
    const answer = await ask();
    if (answer) return answer;
  }
  throw new Error(`Waited in vain for ${what}`);
}
