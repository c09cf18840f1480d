// Driving the page from inside, so that no traffic with the browser falls within a measurement.

/**
 * Solves the page's problem once more.
 * @param {import("playwright-core").Page} page
 * @returns {Promise<{seconds: number, sweeps: number, rank: number}>}
 */
export async function solveAgain(page) {
  await page.evaluate(async () => {
    const { body } = document;
    await new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (body.dataset.state === "solving") return;
        observer.disconnect();
        resolve();
      });
      observer.observe(body, { attributeFilter: ["data-state"] });
      document.getElementById("pause").click();
    });
  });
  return result(page);
}

/**
 * What `<body>` says of the finished run.
 * @param {import("playwright-core").Page} page
 * @returns {Promise<{seconds: number, sweeps: number, rank: number}>}
 */
export async function result(page) {
  const { state, seconds, sweeps, rank } = await page.evaluate(() => ({ ...document.body.dataset }));
  if (state !== "done") throw new Error(`The page is in the state "${state}".`);
  return { seconds: Number(seconds), sweeps: Number(sweeps), rank: Number(rank) };
}
