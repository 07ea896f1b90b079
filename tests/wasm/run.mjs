// Runs a wasm32-wasip1 program: node run.mjs PROGRAM [ARGUMENT...]
// It also lends the program JavaScript's own BigInt, for the benchmark to time.

import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import process from "node:process";
import { WASI } from "node:wasi";

/** @type {bigint[]} Two operands, and their product. */
const numbers = [0n, 0n, 0n];

const bigint = {
  /** @param {number} limbs */
  prepare(limbs) {
    for (const index of [0, 1]) {
      numbers[index] = BigInt(`0x${randomBytes(8 * limbs).toString("hex")}`);
    }
  },

  /** @param {number} count */
  multiply(count) {
    for (let done = 0; done < count; done++) {
      numbers[2] = numbers[done % 2] * numbers[1 - (done % 2)];
    }
  },
};

const args = process.argv.slice(2);
const wasi = new WASI({ version: "preview1", args, env: process.env, returnOnExit: true });
const imports = { wasi_snapshot_preview1: wasi.wasiImport, bigint };
const { instance } = await WebAssembly.instantiate(readFileSync(args[0]), imports);
process.exitCode = wasi.start(instance);
