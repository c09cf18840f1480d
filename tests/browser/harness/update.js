// The site under test, and the same as a later build would publish it.

import { cp, mkdtemp, readFile, readdir, rename, rm, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { SITE } from "./server.js";

/** The folder of the build under test. */
export const BUILD = (await readdir(SITE)).find((name) => name.startsWith("build-"));
/** The folder of the later build. */
export const NEXT = "build-next";
/** The later site, from which the old build's folder is gone. */
export const UPDATE = await mkdtemp(join(tmpdir(), "pgd-update-"));

after(() => rm(UPDATE, { recursive: true }));
await cp(SITE, UPDATE, { recursive: true });
await rename(join(UPDATE, BUILD), join(UPDATE, NEXT));
for (const file of ["index.html", "service-worker.js"].map((name) => join(UPDATE, name))) {
  await writeFile(file, (await readFile(file, "utf8")).replaceAll(BUILD, NEXT));
}
