// A static host as plain as they come: a sub-path, media types, and no other header unless a test sets one.

import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import { extname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../../../", import.meta.url));
/** The site under test: dist/, unless PGD_SITE names another folder. */
export const SITE = process.env.PGD_SITE ?? join(ROOT, "dist");

const SUB_PATH = "/courses/pde/lab/";
/** @type {Record<string, string>} */
const MEDIA_TYPES = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
  ".svg": "image/svg+xml",
  ".wasm": "application/wasm",
};

/**
 * @typedef {object} Site
 * @property {string} url Where the page is.
 * @property {string} folder What is served. Assign to it to publish an update.
 * @property {Record<string, string>} mediaTypes By file ending.
 * @property {Record<string, string>} headers Sent with every answer.
 * @property {(name: string) => unknown} hold What the answer for a file waits for.
 * @property {(name: string, request: import("node:http").IncomingMessage) => number | false | undefined} refuse
 *   The status to answer with in place of a file.
 * @property {string[]} served The files sent so far, relative to the folder.
 * @property {() => Promise<void>} close Takes the site off the network.
 */

/**
 * Serves a folder on a free port of the loopback address.
 * @param {string} folder
 * @returns {Promise<Site>}
 */
export async function serve(folder = SITE) {
  const server = createServer(async (request, response) => {
    // Parsing resolves any "..", so the name stays inside the folder.
    const path = new URL(request.url ?? "", site.url).pathname;
    const name = path.slice(SUB_PATH.length) || "index.html";
    await site.hold(name);
    const refusal = site.refuse(name, request);
    if (refusal) return response.writeHead(refusal, site.headers).end(`Status ${refusal}`);
    const body = path.startsWith(SUB_PATH) && (await readFile(join(site.folder, name)).catch(() => null));
    if (!body) return response.writeHead(404).end();
    site.served.push(name);
    const type = site.mediaTypes[extname(name)] ?? "application/octet-stream";
    response.writeHead(200, { ...site.headers, "Content-Type": type }).end(body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const site = {
    url: `http://127.0.0.1:${server.address().port}${SUB_PATH}`,
    folder,
    mediaTypes: { ...MEDIA_TYPES },
    headers: {},
    hold: () => undefined,
    refuse: () => undefined,
    served: [],
    close: () => new Promise((resolve) => server.close(() => resolve()).closeAllConnections()),
  };
  return site;
}
