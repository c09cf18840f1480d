// Medians, numbers and Markdown tables.

/** The runs behind each median. */
export const RUNS = 5;

/** @param {number[]} values */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/**
 * The results of running `measure` several times, one after another.
 * @template T
 * @param {number} count
 * @param {(index: number) => T | Promise<T>} measure
 * @returns {Promise<T[]>}
 */
export async function repeat(count, measure) {
  const results = [];
  for (let index = 0; index < count; index++) results.push(await measure(index));
  return results;
}

/** @param {number} value */
const rounded = (value) => Number(value.toPrecision(3)).toLocaleString("en", { maximumSignificantDigits: 3 });
/** @param {number} seconds */
export const milliseconds = (seconds) => `${rounded(1e3 * seconds)} ms`;
/** @param {number} bytes */
export const megabytes = (bytes) => `${rounded(bytes / 1e6)} MB`;
/** @param {number} ratio */
export const times = (ratio) => `${rounded(ratio)}×`;

/**
 * One time over another, in words.
 * @param {number} ratio
 */
export const against = (ratio) => (ratio < 1 ? `${times(1 / ratio)} faster` : `${times(ratio)} its time`);

/**
 * Prints a table's title, method and head.
 * @param {string} title
 * @param {string} method
 * @param {string[]} columns
 */
export function table(title, method, columns) {
  console.log(`\n### ${title}\n\n${method}\n`);
  row(...columns);
  row(...columns.map(() => "---"));
}

/** @param {...(string | number)} cells */
export function row(...cells) {
  console.log(`| ${cells.join(" | ")} |`);
}
