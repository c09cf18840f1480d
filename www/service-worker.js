// Keeps a whole build for use offline.
//
// A new version of this script waits until every tab of the old one is closed, and only then drops
// the old build. So a tab that stays open through an update can still start its own workers.

const worker = /** @type {ServiceWorkerGlobalScope} */ (/** @type {unknown} */ (self));

/** The build's folder and the files in it, filled in by `cargo xtask dist`. */
const BUILD = { folder: "", files: [""] };

const SCOPE = worker.registration.scope;
/** Caches belong to the whole host, which may serve other sites and other copies of this one. */
const PREFIX = `pgd-lab ${SCOPE} `;
const CACHE = PREFIX + BUILD.folder;
const PAGE = `${SCOPE}index.html`;
/** How long a stalled network may delay a page that is stored, in milliseconds. */
const PATIENCE = 3000;

/** Stores the page with all its files, or fails and is tried again at the next visit. */
async function store() {
  const page = await fetch(SCOPE, { cache: "no-cache" }).then((response) =>
    response.ok ? response : fetch(PAGE, { cache: "no-cache" }),
  );
  const text = await page.text();
  if (!text.includes(BUILD.folder)) throw new Error("The server's page is of another build.");
  const cache = await caches.open(CACHE);
  await cache.addAll(BUILD.files.map((file) => `${SCOPE}${BUILD.folder}/${file}`));
  await cache.put(PAGE, new Response(text, { headers: { "Content-Type": "text/html" } }));
}

async function dropOlderBuilds() {
  // Names come in the order of creation. A later one is an update that is being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  const older = names.slice(0, Math.max(0, names.indexOf(CACHE)));
  await Promise.all(older.map((name) => caches.delete(name)));
}

/**
 * The server's page, so that an update shows at once, or else the stored one.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function newestPage(request) {
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" });
  const stored = await caches.match(PAGE, { cacheName: CACHE });
  if (!stored) return fresh;
  /** @type {Promise<Response>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE, stored));
  const usable = fresh.then((response) => (response.status < 400 ? response : stored));
  return Promise.race([usable.catch(() => stored), late]);
}

worker.addEventListener("install", (event) => event.waitUntil(store()));

worker.addEventListener("activate", (event) => {
  event.waitUntil(dropOlderBuilds().then(() => worker.clients.claim()));
});

worker.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.replace(/[?#].*/, "");
  if (request.method !== "GET") return;
  if (address === SCOPE || address === PAGE) {
    event.respondWith(newestPage(request));
  } else if (address.startsWith(`${SCOPE}build-`)) {
    // A file of a build never changes, so any stored copy is right.
    const stored = caches.match(address, { ignoreVary: true });
    event.respondWith(stored.then((response) => response ?? fetch(request)));
  }
});
