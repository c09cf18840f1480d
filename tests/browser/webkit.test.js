// The main job in WebKit, which is Safari's engine, and what it does differently.

import assert from "node:assert/strict";
import { once } from "node:events";
import { after, test } from "node:test";
import { serve } from "./harness/server.js";
import { UPDATE } from "./harness/update.js";
import { ENTER, launchWebKit } from "./harness/webkit.js";

const SMALL = "#preset=rotating&mesh.x=12&mesh.y=12&mesh.t=64";
const skip = process.platform !== "linux" && "WebKit is driven on Linux only";
const webkit = skip ? undefined : await launchWebKit();
after(() => webkit?.close());

/** A test with a site of its own. */
function webkitTest(name, body) {
  test(name, { skip }, async () => {
    const site = await serve();
    await body(site).finally(site.close);
  });
}

async function done() {
  const { state, rank, sweeps } = await webkit.waitFor(() => {
    const data = document.body.dataset;
    return ["done", "error"].includes(data.state) && { ...data };
  });
  assert.equal(state, "done");
  return { rank: Number(rank), sweeps: Number(sweeps) };
}

/** Waits until a plot holds many colours, as a blank one does not. */
function painted(plot) {
  return webkit.waitFor((plot) => {
    const canvas = document.querySelector(`${plot} canvas`);
    canvas?.scrollIntoView({ block: "nearest" });
    if (!canvas?.width) return false;
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    return new Set(new Uint32Array(data.buffer)).size > 50;
  }, plot);
}

/** Waits until the text of an element matches, and returns it. */
function textOf(selector, pattern) {
  const read = (selector, source) => {
    const text = document.querySelector(selector)?.textContent ?? "";
    return new RegExp(source).test(text) && text;
  };
  return webkit.waitFor(read, selector, pattern.source);
}

webkitTest("in WebKit the rank grows with Pe, the result is drawn and measured, and its link gives it again", async (site) => {
  await webkit.open(`${site.url}#preset=rotating&Pe=3&mesh.x=20&mesh.y=20&mesh.t=256`);
  const slow = await done();
  await webkit.type("#parameters input:not([type=range], [type=checkbox])", `100${ENTER}`);
  const link = await webkit.waitFor(() => !location.hash.includes("Pe=3") && location.href);
  const fast = await done();
  assert.ok(fast.rank > 2 * slow.rank, `ranks ${slow.rank} and ${fast.rank}`);
  for (const plot of ["#residual-plot", "#solution-plot", ".card-space"]) await painted(plot);
  assert.ok(Number(await webkit.waitFor(() => document.body.dataset.error)) > 0);
  await webkit.open(link);
  assert.deepEqual(await done(), fast);
});

webkitTest("WebKit downloads the module once", async (site) => {
  // Storing the site for use offline would ask this host, which allows no caching, for it again.
  site.refuse = (name) => name === "service-worker.js" && 404;
  await webkit.open(site.url + SMALL);
  await done();
  assert.equal(site.served.filter((name) => name.endsWith("pgd-ui_bg.wasm")).length, 1);
});

webkitTest("in WebKit a formula's box grows and shrinks with its text", async (site) => {
  const box = '[data-formula="equation.source"] textarea';
  const long = Array.from({ length: 9 }, (_, power) => `0.125*x^${power}`).join(" + ");
  const fitted = (box) => {
    const { clientHeight, scrollHeight } = document.querySelector(box);
    return clientHeight >= scrollHeight && clientHeight;
  };
  const isAsHigh = (box, height) => document.querySelector(box).clientHeight === height;
  await webkit.open(site.url + SMALL);
  await done();
  await webkit.type(box, `1${ENTER}`);
  await done();
  const oneLine = await webkit.waitFor(fitted, box);
  await webkit.type(box, long + ENTER);
  const tall = await webkit.waitFor(fitted, box);
  assert.ok(tall > 1.5 * oneLine, `${oneLine} and ${tall} pixels`);
  // Here the page sets the text.
  await webkit.click("#undo");
  await webkit.waitFor(isAsHigh, box, oneLine);
  await webkit.click("#redo");
  await webkit.waitFor(isAsHigh, box, tall);
});

webkitTest("WebKit draws the plots again when their fonts arrive", async (site) => {
  const fonts = new AbortController();
  site.hold = (name) => name.endsWith(".woff2") && !fonts.signal.aborted && once(fonts.signal, "abort");
  // In a frame, since the driver waits for the fonts of the page that it opens.
  site.refuse = (name) => name === "course" && 404;
  await webkit.open(`${site.url}course`);
  const embed = async () => {
    await webkit.evaluate((src) => {
      document.body.replaceChildren(Object.assign(document.createElement("iframe"), { src, width: 1200, height: 700 }));
    }, `${site.url + SMALL}&page.check=0`);
    await webkit.waitFor(() => frames[0].document.body?.dataset.state === "done");
  };
  const picture = () =>
    webkit.evaluate(async () => {
      for (let frame = 0; frame < 10; frame++) await new Promise(frames[0].requestAnimationFrame);
      return frames[0].document.querySelector("#residual-plot canvas").toDataURL();
    });
  const fontsLoaded = () => webkit.waitFor(() => [...frames[0].document.fonts].every(({ status }) => status === "loaded"));

  await embed();
  const early = await picture();
  fonts.abort();
  await fontsLoaded();
  const late = await picture();
  assert.ok(late !== early, "the plot has not changed");
  await embed();
  await fontsLoaded();
  assert.ok(late === (await picture()), "the plot is not as with fonts that come in time");
});

webkitTest("WebKit names a policy that forbids wasm", async (site) => {
  site.headers["Content-Security-Policy"] = "default-src 'self'";
  await webkit.open(site.url);
  assert.match(await textOf(".failure", /./), /Policy forbids it, by script-src/);
});

for (const [fault, spoil, advice] of [
  ["an update", (site) => (site.folder = UPDATE), /has been updated/],
  ["a worker's missing import", (site) => (site.refuse = (name) => /service-worker|pgd-jobs\.js/.test(name) && 404), /lacks pgd-jobs\.js/],
]) {
  webkitTest(`WebKit names ${fault} as the cause of a failed export`, async (site) => {
    site.refuse = (name) => name === "service-worker.js" && 404;
    await webkit.open(`${site.url + SMALL}&page.check=0`);
    await done();
    spoil(site);
    await webkit.click("#open-export");
    await webkit.click("#export-npz");
    assert.match(await textOf("#export-status", /No file/), advice);
  });
}
