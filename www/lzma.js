// Unpacks the page's module. Hosts offer gzip at best, and LZMA is almost a quarter smaller.
// The format is the LZMA SDK's `.lzma`, with the length in its header and no position bits.

/** The header's first byte for 3 bits of literal context and no position bits. */
const PROPERTIES = 3;
const HEADER = 13;

// Where each group of probabilities starts.
const IS_MATCH = 0;
const IS_REPEAT = 12;
const IS_OLDER = 24; // three tests in a row, of 12 states each
const IS_LONG = 60;
const SLOT = 72;
const LOW_DISTANCE = 328;
const ALIGNMENT = 456;
const MATCH_LENGTH = 472;
const REPEAT_LENGTH = 746;
const LITERAL = 1020;

/** Reads bits whose probabilities adapt to what was read. */
class RangeDecoder {
  /** @param {Uint8Array} input */
  constructor(input) {
    this.input = input;
    this.next = HEADER + 5;
    /** The range and the code. In a typed array, 32-bit numbers need no allocation. */
    this.state = Uint32Array.of(0xffffffff, new DataView(input.buffer).getUint32(HEADER + 1));
    this.probabilities = new Uint16Array(LITERAL + 8 * 0x300).fill(1024);
  }

  refill() {
    const { state } = this;
    if (state[0] >>> 24) return;
    state[0] <<= 8;
    state[1] = (state[1] << 8) | this.input[this.next++];
  }

  /** @param {number} model */
  bit(model) {
    const { state, probabilities } = this;
    const zero = probabilities[model];
    const bound = Math.imul(state[0] >>> 11, zero) >>> 0;
    const bit = state[1] < bound ? 0 : 1;
    state[0] = bit ? state[0] - bound : bound;
    if (bit) state[1] -= bound;
    probabilities[model] = bit ? zero - (zero >> 5) : zero + ((2048 - zero) >> 5);
    this.refill();
    return bit;
  }

  /**
   * A number, highest bit first.
   * @param {number} model
   * @param {number} bits
   */
  number(model, bits) {
    let node = 1;
    while (!(node >> bits)) node = (node << 1) | this.bit(model + node);
    return node - (1 << bits);
  }

  /**
   * A number, lowest bit first.
   * @param {number} model
   * @param {number} bits
   */
  reversed(model, bits) {
    const number = this.number(model, bits);
    let reversed = 0;
    for (let bit = 0; bit < bits; bit++) reversed = (reversed << 1) | ((number >> bit) & 1);
    return reversed;
  }

  /**
   * A byte that probably resembles `expected`, or any byte if that is negative.
   * @param {number} model
   * @param {number} expected
   */
  literal(model, expected) {
    let node = 1;
    for (let shift = 7; shift >= 0; shift--) {
      const alike = expected >= 0 && (0x100 | expected) >> (shift + 1) === node;
      const context = alike ? (1 + ((expected >> shift) & 1)) << 8 : 0;
      node = (node << 1) | this.bit(model + context + node);
    }
    return node & 0xff;
  }

  /** @param {number} model */
  length(model) {
    if (!this.bit(model)) return 2 + this.number(model + 2, 3);
    if (!this.bit(model + 1)) return 10 + this.number(model + 10, 3);
    return 18 + this.number(model + 18, 8);
  }

  /**
   * How far back a match of this length starts, less one.
   * @param {number} length
   */
  distance(length) {
    const slot = this.number(SLOT + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    let distance = (2 | (slot & 1)) << bits;
    if (slot < 14) return distance + this.reversed(LOW_DISTANCE + distance - slot, bits);
    const { state } = this;
    for (let bit = bits - 1; bit >= 4; bit--) {
      state[0] >>>= 1;
      if (state[1] >= state[0]) {
        state[1] -= state[0];
        distance += 1 << bit;
      }
      this.refill();
    }
    return distance + this.reversed(ALIGNMENT, 4);
  }
}

/**
 * @param {ArrayBuffer} file
 * @returns {Uint8Array<ArrayBuffer>}
 */
export function unpack(file) {
  const input = new Uint8Array(file);
  if (input.length < HEADER + 5 || input[0] !== PROPERTIES) throw new Error("the file is not the module");
  const output = new Uint8Array(new DataView(file).getUint32(5, true));
  const decoder = new RangeDecoder(input);
  /** The last four distances, the latest first. */
  const recent = new Int32Array(4);
  /** Sums up the kinds of the last few packets; below 7, the last was a literal. */
  let state = 0;
  for (let end = 0; end < output.length; ) {
    if (!decoder.bit(IS_MATCH + state)) {
      const model = LITERAL + 0x300 * (end && output[end - 1] >> 5);
      const expected = state < 7 ? -1 : output[end - recent[0] - 1];
      output[end++] = decoder.literal(model, expected);
      state = state < 4 ? 0 : state - (state < 10 ? 3 : 6);
      continue;
    }
    const repeat = decoder.bit(IS_REPEAT + state);
    let age = repeat ? 0 : 3;
    while (age < 3 && decoder.bit(IS_OLDER + 12 * age + state)) age++;
    const single = age === 0 && !decoder.bit(IS_LONG + state);
    const length = single ? 1 : decoder.length(repeat ? REPEAT_LENGTH : MATCH_LENGTH);
    const distance = repeat ? recent[age] : decoder.distance(length);
    for (; age > 0; age--) recent[age] = recent[age - 1];
    recent[0] = distance;
    state = state < 7 ? 7 + repeat + Number(single) : 10 + repeat;
    for (const stop = end + length; end < stop; end++) output[end] = output[end - distance - 1];
  }
  if (decoder.next !== input.length || decoder.state[1] !== 0) throw new Error("the module is damaged");
  return output;
}
