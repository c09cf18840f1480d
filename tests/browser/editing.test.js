// Typing one's own problem: formulas, mistakes, sliders, files and links.

import assert from "node:assert/strict";
import { SMALL, UNCHECKED, box, button, data, enter, nextAddress, picture, slide, slider, summary } from "./actions.js";
import { browserTest, done, download, reach } from "./harness/index.js";

const field = (page, key) => page.locator(`[data-formula="${key}"]`);

browserTest("a mistake is marked and corrected, while the last result stays, out of date", async ({ open }) => {
  const page = await open(SMALL);
  const { rank } = await done(page);
  await box(page, "equation.diffusion").fill("1 + sinn(t)/2");
  await reach(page, "error");
  const diffusion = field(page, "equation.diffusion");
  assert.equal(await diffusion.locator("mark").innerText(), "sinn");
  assert.match(await page.locator("#fault").innerText(), /out of date/);
  assert.deepEqual([await data(page, "rank"), await data(page, "outdated"), await data(page, "seconds")], [`${rank}`, "", null]);
  await summary(page, "solution", /Solution at/);

  await diffusion.getByRole("button", { name: "Write sin" }).first().click();
  await done(page);
  assert.equal(await box(page, "equation.diffusion").inputValue(), "1 + sin(t)/2");
  assert.equal(await diffusion.locator(".typeset mfrac").count(), 1);
  assert.equal(await data(page, "outdated"), null);
});

browserTest("an unknown name becomes a slider, whose range can be edited", async ({ open }) => {
  const page = await open(SMALL);
  await enter(page, "equation.reaction", "decay");
  await button(page, "Make decay a slider").click();
  await done(page);
  await button(page, "range of decay").click();
  await enter(page, "parameters.decay.max", "50");
  await slide(slider(page, "decay"), 50);
  await done(page);
  assert.equal(await box(page, "parameters.decay.value").inputValue(), "50");

  await enter(page, "parameters.decay.min", "60");
  await reach(page, "error");
  await enter(page, "parameters.decay.min", "0");
  await enter(page, "equation.reaction", "0");
  await page.getByText("No formula uses decay").waitFor();
  assert.ok(await slider(page, "decay").isDisabled());
  await button(page, "Undo").click();
  assert.ok(await slider(page, "decay").isEnabled());
  await button(page, "Redo").click();
  await button(page, "remove decay").click();
  await done(page);
  assert.equal(await slider(page, "decay").count(), 0);
});

browserTest("number boxes read what people type, and refuse the rest", async ({ open }) => {
  const page = await open(SMALL);
  for (const [key, typed, read] of [
    ["solver.greedy_tolerance", "1E-4", "1e-4"],
    ["domain.x.min", "−0,5", "-0.5"],
    ["parameters.Pe.value", "2,5", "2.5"],
  ]) {
    await enter(page, key, typed);
    await done(page);
    assert.equal(await box(page, key).inputValue(), read);
  }
  for (const [typed, cause] of [["many", /many/], ["513", /at most 512/]]) {
    await enter(page, "mesh.x", typed);
    await reach(page, "error");
    assert.match(await page.locator('[data-slider="mesh.x"] .mistake').innerText(), cause);
    await button(page, "Back to the last good problem").click();
    await done(page);
    assert.equal(await box(page, "mesh.x").inputValue(), "12");
  }
});

browserTest("bad data is refused with where and when; doubtful data gets a warning", async ({ open }) => {
  const page = await open(`${SMALL}${UNCHECKED}&Pe=500&solver.max_rank=5&panel=equation`);
  await done(page);
  for (const place of ["#warnings", "#announcement"]) assert.match(await page.locator(place).textContent(), /Péclet/);
  await enter(page, "equation.source", "exp(-20*(x-t)^2)");
  await done(page);
  assert.match(await page.locator("#separation-rows").innerText(), /source\s+\d+\s+[\d.]*×?10⁻/);
  await enter(page, "equation.diffusion", "0.5 - t");
  await reach(page, "error");
  assert.match(await field(page, "equation.diffusion").locator(".mistake").innerText(), /t = /);
});

browserTest("a problem in one dimension, typed from zero data", async ({ open }) => {
  const page = await open("#preset=oscillating&mesh.x=16&mesh.y=16&mesh.t=64&equation.source=0&panel=domain");
  assert.equal((await done(page)).rank, 0);
  await summary(page, "residual", /Zero data/);
  await page.getByRole("radio", { name: "Interval (1D)" }).check();
  assert.ok(await box(page, "domain.y.min").isHidden());
  await enter(page, "equation.diffusion", "1");
  await enter(page, "domain.t_end", "40");
  await enter(page, "boundary.left.value", "2");
  await enter(page, "equation.initial", "2 + 3x");
  await page.getByLabel("Kind of condition on the right side").selectOption("flux");
  await enter(page, "boundary.right.flux", "3");
  await done(page);
  // The steady state that these sides hold.
  await summary(page, "profile", /from 2 at 0 to 5 at 1/);
  assert.match(await page.locator("#definitions").textContent(), /u=2 left.*u=3 right/);
  await summary(page, "space-mode", /v\(x\)/);
  await button(page, "Boundary lifting").click();
  assert.ok(await page.getByRole("button", { name: /^Lifting term 1/ }).isVisible());
});

browserTest("the page gives NAFEMS T3's answer at the point and time of a link", async ({ open }) => {
  const page = await open("#preset=nafems-t3&probe=0.08&time=32");
  await done(page);
  assert.equal(await page.locator("#trace-hint").innerText(), "u over time; now 36.6.");
});

browserTest("undo and redo go through the changes, and a drag is one of them", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=5`);
  await done(page);
  assert.ok(await button(page, "Undo").isDisabled());
  await slider(page, "Pe").evaluate((input) => {
    for (const position of [0.8, 0.9, 1]) {
      input.value = position;
      input.dispatchEvent(new Event("input", { bubbles: true }));
    }
  });
  await enter(page, "equation.source", "1");
  const values = () => Promise.all(["parameters.Pe.value", "equation.source"].map((key) => box(page, key).inputValue()));
  await button(page, "Undo").click();
  assert.deepEqual(await values(), ["10", "0"]);
  await page.keyboard.press("Control+z");
  assert.deepEqual(await values(), ["5", "0"]);
  await page.keyboard.press("Control+Shift+z");
  await button(page, "Redo").click();
  assert.deepEqual(await values(), ["10", "1"]);
  await done(page);
});

browserTest("a saved file opens again, also dropped and in UTF-16; a bad one loses nothing", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=7&panel=file&title=${encodeURIComponent("<img src=x> & co")}`);
  const { rank } = await done(page);
  const { name, bytes } = await download(page, () => button(page, "Save").click());
  assert.match(name, /\.json$/);

  const other = await open("#preset=rank-one&panel=file");
  await done(other);
  const choose = async (buffer) => {
    const [chooser] = await Promise.all([other.waitForEvent("filechooser"), button(other, "Open…").click()]);
    await chooser.setFiles({ name: "mine.json", mimeType: "application/json", buffer });
  };
  await choose(bytes);
  await slider(other, "Pe").waitFor();
  assert.equal((await done(other)).rank, rank);
  assert.equal(await other.title(), "<img src=x> & co · PGD Lab");

  await choose(Buffer.from(`${bytes}`.replace('"diffusion"', '"difusion"')));
  await reach(other, "error");
  assert.match(await other.locator("#fault").innerText(), /mine\.json.*difusion.*diffusion/);
  assert.equal(await box(other, "parameters.Pe.value").inputValue(), "7");

  const wide = Buffer.from(`\ufeff${bytes}`.replace('"Pe"', '"k"').replace("/Pe", "/k").replaceAll("\n", "\r\n"), "utf16le");
  const dataTransfer = await other.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], "wide.json"));
    return transfer;
  }, [...wide]);
  await other.dispatchEvent("#solve", "drop", { dataTransfer });
  await slider(other, "k").waitFor();
  assert.equal((await done(other)).rank, rank);
});

browserTest("a slider's drag is one step to undo, however long it pauses", async ({ open }) => {
  const page = await open(`${SMALL}&Pe=5&solver.max_rank=3`);
  await done(page);
  const track = await slider(page, "Pe").boundingBox();
  await page.mouse.move(track.x + 0.4 * track.width, track.y + track.height / 2);
  await page.mouse.down();
  await page.clock.setFixedTime(Date.now() + 5000);
  await page.mouse.move(track.x + 0.6 * track.width, track.y + track.height / 2);
  await page.mouse.up();
  assert.ok(Number(await box(page, "parameters.Pe.value").inputValue()) > 50);
  await button(page, "Undo").click();
  assert.equal(await box(page, "parameters.Pe.value").inputValue(), "5");
});

/** @type {(title: string) => string} A rod as it comes from someone's notes. */
const noted = (title) => `Try this:
\`\`\`json
{ "version": 1, "title": "${title}", // a comment
  "domain": { "x": [0, 1], "t_end": 1 }, "equation": { "diffusion": 1, "initial": "x·(1 - x²)", },
  "mesh": { "x": 8, "t": 8 }, }
\`\`\``;

browserTest("a problem from notes is opened, dropped or pasted, and a guessed encoding gets a notice", async ({ open }) => {
  const page = await open(SMALL);
  await done(page);
  const opened = async (title) => {
    await page.waitForFunction((name) => document.title === `${name} · PGD Lab`, title);
    assert.ok((await done(page)).rank > 0);
    assert.equal(await box(page, "equation.initial").inputValue(), "x·(1 - x²)");
  };
  const paste = async (text, target) => {
    await page.evaluate((problem) => navigator.clipboard.writeText(problem), text);
    await target.press("Control+v");
  };
  await paste(noted("Collé"), page.locator("body"));
  await opened("Collé");
  await paste(noted("In a box"), box(page, "equation.diffusion"));
  await opened("In a box");
  assert.equal(await box(page, "equation.diffusion").inputValue(), "1");
  assert.equal(await page.locator("#toast").innerText(), "");

  await page.locator("#file").setInputFiles({ name: "old.json", mimeType: "text/plain", buffer: Buffer.from(noted("À 20 °C"), "latin1") });
  assert.match(await page.locator("#toast:not(:empty)").innerText(), /old\.json.*Windows-1252.*line 3/);
  await opened("À 20 °C");

  const dataTransfer = await page.evaluateHandle((content) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([Uint8Array.from(content)], "dropped.md"));
    return transfer;
  }, [...Buffer.from(noted("Déposé"), "latin1")]);
  await page.dispatchEvent("#solve", "drop", { dataTransfer });
  await page.locator("#toast", { hasText: /dropped\.md.*Windows-1252/ }).waitFor();
  await opened("Déposé");

  await paste("the mesh is {fine}", page.locator("body"));
  assert.equal(await data(page, "state"), "done");
  await paste(noted("Broken").replace('"mesh":', '"mesh" ='), page.locator("body"));
  await reach(page, "error");
  assert.match(await page.locator("#fault").innerText(), /pasted problem.*expected : at line 5, column 10/);
  assert.equal(await page.title(), "Déposé · PGD Lab");
});

browserTest("a damaged link is named as damaged, and one with a full stop is read", async ({ open }) => {
  const page = await open(SMALL);
  const typed = page.url();
  await enter(page, "parameters.Pe.value", "4");
  const link = await nextAddress(page, typed);
  await done(page);

  const cut = await open(link.split("&")[0].slice(0, -9));
  await reach(cut, "error");
  assert.match(await cut.locator("#fault").innerText(), /damaged/);
  assert.equal(await data(cut, "rank"), null);
  await button(cut, "Open the default problem").click();
  await reach(cut, "solving", "done");

  const studying = await open(`${SMALL}&view=studies`);
  await done(studying);
  await studying.evaluate((url) => (location.href = url), link.split("&")[0].slice(0, -9).replace(/^[^#]*/, ""));
  await studying.locator("#toast", { hasText: "damaged" }).waitFor();

  const stopped = await open(`${link}.`);
  await done(stopped);
  assert.equal(await picture(stopped, "solution"), await picture(page, "solution"));
});
