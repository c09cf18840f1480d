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
/** The statuses by which a host or a proxy asks the user to sign in, or turns them away. */
const REFUSALS = [401, 403, 407];

/** Stores what is not yet stored of the page and its files, or fails and is tried again at the next visit. */
async function store() {
  const urls = [PAGE, ...BUILD.files.map((file) => `${SCOPE}${BUILD.folder}/${file}`)];
  const stored = await Promise.all(urls.map((url) => caches.match(url, { cacheName: CACHE, ignoreVary: true })));
  if (stored.every(Boolean)) return;

  const page = await fetch(SCOPE, { cache: "no-cache" }).then((response) =>
    response.ok ? response : fetch(PAGE, { cache: "no-cache" }),
  );
  const text = await page.text();
  if (!text.includes(BUILD.folder)) throw new Error("The server's page is of another build.");
  const cache = await caches.open(CACHE);
  const missing = urls.filter((url, index) => url !== PAGE && !stored[index]);
  await Promise.all(missing.map((url) => storeFile(cache, url)));
  await cache.put(PAGE, new Response(text, { headers: { "Content-Type": "text/html" } }));
}

/**
 * Stores a file, unless the host has left it out: the site then lacks it online too.
 * @param {Cache} cache
 * @param {string} url
 */
async function storeFile(cache, url) {
  const response = await fetch(url);
  // Some hosts answer for a missing file with the page.
  const isPage = response.headers.get("Content-Type")?.startsWith("text/html") && !url.endsWith(".html");
  if (response.ok && !isPage) await cache.put(url, response);
  else if (!response.ok && ![403, 404, 410].includes(response.status)) throw new Error(`${url}: status ${response.status}`);
}

async function dropOlderBuilds() {
  // Names come in the order of creation. A later one is an update that is being installed.
  const names = (await caches.keys()).filter((name) => name.startsWith(PREFIX));
  const older = names.slice(0, Math.max(0, names.indexOf(CACHE)));
  await Promise.all(older.map((name) => caches.delete(name)));
}

/**
 * The server's page, so that an update shows at once, or its refusal, or else the stored page.
 * @param {Request} request
 * @returns {Promise<Response>}
 */
async function newestPage(request) {
  const stored = await caches.match(PAGE, { cacheName: CACHE });
  if (!stored) return fetch(request, { cache: "no-cache" });
  const fresh = fetch(request.url, { cache: "no-cache", redirect: "manual" }).catch(() => undefined);
  /** @type {Promise<undefined>} */
  const late = new Promise((resolve) => setTimeout(resolve, PATIENCE));
  const response = await Promise.race([fresh, late]);
  // Only for the tab's own request does a browser ask for a password, which may take any time.
  if (response && REFUSALS.includes(response.status)) return fetch(request, { cache: "no-cache" });
  return response && response.status < 400 ? response : stored;
}

worker.addEventListener("install", (event) => event.waitUntil(store()));

// A page asks for this at each visit. Offline, or after an update, there is nothing to be done.
worker.addEventListener("message", (event) => event.waitUntil(store().catch(() => {})));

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
