import assert from "node:assert/strict";

import { button, data } from "./actions.js";
import { browserTest, done, PHONE, reach } from "./harness/index.js";

const heading = (page, name) => page.locator("#lesson").getByRole("heading", { name });

browserTest("the lessons load on demand, and each step drives the solver", async ({ open }) => {
  const page = await open("#preset=rank-one");
  await done(page);
  const fetched = () => page.evaluate(() => performance.getEntriesByType("resource").filter(({ name }) => name.includes("/lessons/")).length);
  assert.equal(await fetched(), 0);
  await button(page, "Lessons").click();
  await page.locator('#lesson [data-lesson="1"]').click();
  for (let number = 1; number <= 6; number++) {
    await page.getByText(`Lesson ${number} of 6`).waitFor();
    await page.locator("#lesson summary").click();
    for (const step of await page.locator("#lesson [data-run]").all()) {
      await step.click();
      assert.notEqual(await data(page, "state"), "error", await step.textContent());
    }
    const { rank } = await done(page);
    assert.match(await page.locator("#lesson details .outcome").textContent(), new RegExp(`^rank ${rank}\\b`));
    await page.locator("#lesson > [data-lesson]").click();
  }
  await heading(page, "six lessons").waitFor();
});

browserTest("a link opens a lesson with its problem, and keeps a student's changes", async ({ open }) => {
  const paused = await open("#lesson=2");
  await reach(paused, "paused");
  await heading(paused, "One pair at a time").waitFor();
  assert.equal(await data(paused, "rank"), "0");

  const page = await open("#lesson=5");
  const slow = await done(page);
  await button(page, "Pe = 30").click();
  const fast = await done(page);
  assert.ok(fast.rank > 2 * slow.rank);
  assert.equal(await page.locator("#pins li").count(), 1);

  const shared = await open(page.url());
  await heading(shared, "Travel costs rank").waitFor();
  assert.equal((await done(shared)).rank, fast.rank);
  assert.equal(await shared.locator("#parameters .entry").first().inputValue(), "30");

  await button(page, "Previous lesson").click();
  await heading(page, "varies in time").waitFor();
  assert.equal(await page.locator("#pins li").count(), 0);
  await page.goBack();
  await heading(page, "Travel costs rank").waitFor();
});

browserTest("on a phone a step shows its figure, and there is a way back", async ({ open }) => {
  const page = await open("#lesson=1", { viewport: PHONE });
  const onScreen = async (locator) => {
    const { y, height } = await locator.boundingBox();
    return y + height > 0 && y < PHONE.height;
  };
  await done(page);
  await button(page, "Show four modes").click();
  assert.ok(await onScreen(page.locator("#solution-plot")));
  await button(page, "Back to the lesson").click();
  assert.ok(await onScreen(button(page, "Show four modes")));
});

browserTest("a lesson that fails to load says so, and can be loaded again", async ({ open, allow }) => {
  allow(/Failed to load resource/);
  const before = (page) => page.route("**/lessons/1.html", (route) => route.abort(), { times: 1 });
  const page = await open("#lesson=1", { before, serviceWorkers: "block" });
  await page.locator("#lesson-failure").getByRole("button").click();
  await heading(page, "A solution is a matrix").waitFor();
  assert.ok(await page.locator("#lesson-failure").isHidden());
});
