// Starts the page, or says why it cannot start.
//
// This is a classic script, so it also runs where modules do not: from a disk, in a sandbox, under a
// wrong media type. Where not even this runs, the message of markup/unstarted.html stays up.

(() => {
  /** The first to have all of `NEEDED` and `WANTED`, by MDN's compatibility data. */
  const BROWSERS = "Chrome or Edge 111, Firefox 121 or Safari 16.4";
  /** The least that a Content-Security-Policy must allow. */
  const POLICY = "default-src 'self'; script-src 'self' 'wasm-unsafe-eval'";
  /** How long the host may take over a question about a failure, in milliseconds. */
  const PATIENCE = 10000;

  const EMPTY_MODULE = Uint8Array.of(0, 97, 115, 109, 1, 0, 0, 0);
  /**
   * Whether a module may declare a function that returns this type.
   * @param {number} type
   */
  const hasWasmType = (type) =>
    typeof WebAssembly === "object" && WebAssembly.validate(Uint8Array.of(...EMPTY_MODULE, 1, 5, 1, 96, 0, 1, type));

  /** What the page cannot run without. */
  const NEEDED = {
    "WebAssembly SIMD": () => hasWasmType(0x7b),
    "WebAssembly reference types": () => hasWasmType(0x6f),
    "module workers": hasModuleWorkers,
    dialogs: () => "HTMLDialogElement" in window,
  };
  /** What it looks wrong without. */
  const WANTED = {
    MathML: () => "MathMLElement" in window,
    "CSS container queries": () => CSS.supports("container-type: inline-size"),
    "CSS :has()": () => CSS.supports("selector(:has(*))"),
    "CSS color-mix()": () => CSS.supports("color: color-mix(in srgb, red, blue)"),
  };

  /** This build's folder. A user name in the page's address is left out, since `fetch` refuses it. */
  const folder = new URL(".", /** @type {HTMLScriptElement} */ (document.currentScript).src);
  folder.username = folder.password = "";
  /** @param {string} file */
  const urlOf = (file) => new URL(file, folder).href;

  /** The directive of the host's policy that last stopped some of the page's code. */
  let forbiddenBy = "";
  let failed = false;

  const parsed = new Promise((resolve) => document.addEventListener("DOMContentLoaded", resolve));

  function hasModuleWorkers() {
    const asked = new Error();
    // Only a browser that has them reads `type`, and the throw keeps it from starting one.
    const options = Object.defineProperty({}, "type", {
      get() {
        throw asked;
      },
    });
    try {
      new Worker("data:,", options);
    } catch (error) {
      return error === asked;
    }
    return false;
  }

  /** @param {Record<string, () => boolean>} features */
  const lacking = (features) => Object.keys(features).filter((name) => !features[name]()).join(", ");

  /**
   * Replaces the page with a message. The first one stays: what follows is its consequence.
   * @param {string} title
   * @param {string} advice
   */
  async function fail(title, advice) {
    if (failed) return;
    failed = true;
    await parsed;
    const main = document.createElement("main");
    main.className = "failure";
    const alert = main.appendChild(document.createElement("div"));
    alert.setAttribute("role", "alert");
    alert.appendChild(document.createElement("h1")).textContent = title;
    alert.appendChild(document.createElement("p")).textContent = advice;
    document.body.textContent = "";
    document.body.append(main);
    document.body.dataset.state = "error";
  }

  /** @param {string} text A warning to show above the page until it is dismissed. */
  function warn(text) {
    const notice = document.createElement("div");
    notice.className = "notice warning";
    notice.setAttribute("role", "status");
    notice.appendChild(document.createElement("p")).textContent = text;
    const button = notice.appendChild(document.createElement("button"));
    button.textContent = "Dismiss";
    button.onclick = () => notice.remove();
    document.body.prepend(notice);
  }

  /** @returns {[title: string, advice: string] | undefined} What rules out a start, before anything is loaded. */
  function obstacle() {
    if (folder.protocol === "file:") {
      return [
        "PGD Lab needs a web server",
        "Browsers do not run it from a file on the disk. Copy its folder to a web host. Or run " +
          "“python3 -m http.server” in that folder, and open http://localhost:8000.",
      ];
    }
    if (window.origin === "null") {
      return [
        "PGD Lab cannot run in this sandbox",
        "Its frame, or its host’s Content-Security-Policy, has a sandbox that lacks allow-same-origin. " +
          "Have that added, or open PGD Lab in a tab of its own.",
      ];
    }
    const missing = lacking(NEEDED);
    if (!missing) return undefined;
    return [
      "This browser cannot run PGD Lab",
      `It needs ${missing}, which this browser lacks or has switched off. Open this link in ${BROWSERS}, or a later one.`,
    ];
  }

  /**
   * The host's present answer, or none.
   * @param {string} url
   */
  const ask = (url) => fetch(url, { cache: "no-store", signal: AbortSignal.timeout?.(PATIENCE) }).catch(() => undefined);

  /** Whether the host's page now belongs to another build. */
  async function isUpdated() {
    const answer = await ask(location.origin + location.pathname + location.search);
    const page = await answer?.text().catch(() => "");
    const build = page?.match(/[\w-]+\/(?=boot\.js")/)?.[0];
    return build !== undefined && !folder.pathname.endsWith(build);
  }

  /**
   * What is wrong with the host's answer for a file, and its cure.
   * @param {string} file
   * @returns {Promise<string | undefined>}
   */
  async function faultOf(file) {
    const answer = await ask(urlOf(file));
    if (!answer) return "The host does not answer. Check the connection, then try again";
    answer.body?.cancel().catch(() => {});
    const type = answer.headers.get("Content-Type") ?? "";
    const missing = "copy all of the site’s files to the host again";
    if ([401, 403].includes(answer.status)) return `The host refuses ${file}. Reload the page, and sign in if it asks`;
    if (answer.status === 404) return `The host lacks ${file}. Its owner should ${missing}`;
    if (!answer.ok) return `The host answers with status ${answer.status}. Try again later`;
    if (type.startsWith("text/html") && !file.endsWith(".html")) {
      return `The host sends a web page in place of ${file}. Sign in to the host or the network, or ${missing}`;
    }
    if (file.endsWith(".js") && !/(java|ecma)script/i.test(type)) {
      return `The host gives .js files the media type “${type}”. Its owner should set it to text/javascript`;
    }
    return undefined;
  }

  /** @type {import("./load.js").Explain} */
  async function explain(files) {
    // A browser reports a violation of the policy a moment after it has refused.
    await new Promise((resolve) => setTimeout(resolve, 100));
    if (forbiddenBy) {
      return `The host’s Content-Security-Policy forbids it, by ${forbiddenBy}. Its owner should allow “${POLICY}”`;
    }
    const [updated, ...faults] = await Promise.all([isUpdated(), ...files.map(faultOf)]);
    if (updated) return "PGD Lab has been updated on its host. Reload the page: its address holds your problem";
    return faults.find(Boolean);
  }

  /** Whether the policy lets wasm run. Chromium refuses the module, and Safari only its instance. */
  function mayRunWasm() {
    try {
      return Boolean(new WebAssembly.Instance(new WebAssembly.Module(EMPTY_MODULE)));
    } catch {
      return false;
    }
  }

  /** Stores the site for use offline, once the first result no longer needs the network. */
  function keepOffline() {
    const store = async () => {
      const { active, waiting } = await navigator.serviceWorker.register(urlOf("../service-worker.js"));
      // Any other site on this host may have deleted what an earlier visit stored.
      for (const worker of [active, waiting]) worker?.postMessage("store");
    };
    const observer = new MutationObserver(() => {
      if (["loading", "solving"].includes(document.body.dataset.state ?? "")) return;
      observer.disconnect();
      // Private windows and plain http refuse. The page then works online only.
      store().catch(() => {});
    });
    observer.observe(document.body, { attributeFilter: ["data-state"] });
  }

  async function load() {
    // No link preloads the module, since Safari would then download it twice.
    const response = fetch(urlOf("pgd-ui_bg.wasm"));
    const [loader, host, program] = await Promise.all([
      import(urlOf("load.js")),
      import(urlOf("host.js")),
      import(urlOf("pgd-ui.js")),
      response,
      parsed,
    ]);
    loader.explainWith(explain);
    const module = await loader.compileResponse(await response);
    await program.default({ module_or_path: module });
    host.share(module);
    if (!CSS.supports("field-sizing: content")) await import(urlOf("formula-boxes.js"));

    // Trunk's page, which is for editing, is not stored.
    if (/\/build-\w+\/$/.test(folder.pathname)) keepOffline();
    // After a panic, the page's state can no longer be trusted.
    program.start((/** @type {string} */ cause) =>
      fail("PGD Lab has stopped", `Reload the page: its address still holds your problem. The cause, a fault of PGD Lab: ${cause}`),
    );
    const missing = lacking(WANTED);
    if (missing && !failed) warn(`Parts of this page will look wrong, since this browser lacks ${missing}. Use ${BROWSERS}, or a later one.`);
  }

  /** @param {unknown} error */
  async function reportFailure(error) {
    if (!mayRunWasm()) forbiddenBy = "script-src";
    const advice = await explain(["load.js", "host.js", "pgd-ui.js", "pgd-ui_bg.wasm"]);
    const cause = error instanceof Error ? error.message : String(error);
    fail("PGD Lab did not load", advice ? `${advice}.` : `Check the connection, then reload the page. The cause: ${cause}`);
  }

  // The message that no script ran goes as soon as it is parsed, and so before it is drawn.
  new MutationObserver((_, observer) => {
    const message = document.getElementById("unstarted");
    if (!message) return;
    message.remove();
    observer.disconnect();
  }).observe(document, { childList: true, subtree: true });

  document.addEventListener("securitypolicyviolation", ({ disposition, effectiveDirective, blockedURI }) => {
    // The host's own additions to the page, and a browser's extensions, are refused too.
    const isOurs = blockedURI.startsWith(folder.href) || blockedURI === "trusted-types-sink";
    const stopsCode = /^(script|connect|worker|require)/.test(effectiveDirective);
    if (disposition === "enforce" && isOurs && stopsCode) forbiddenBy = effectiveDirective;
  });

  const known = obstacle();
  if (known) fail(...known);
  else load().catch(reportFailure);
})();
