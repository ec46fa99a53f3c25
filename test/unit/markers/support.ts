import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from '../../../src/markers/parse';

const SAMPLES = join(__dirname, '../../fixtures/samples');

export const samples = readdirSync(SAMPLES)
  .filter((file) => file.endsWith('.txt'))
  .map((file) => ({
    name: file.slice(0, -4),
    text: readFileSync(join(SAMPLES, file), 'utf8'),
    expected: JSON.parse(readFileSync(join(SAMPLES, file.replace(/txt$/, 'json')), 'utf8')),
  }));

export const sample = (name) => samples.find((it) => it.name === name).text;

export const twoWay = (ours, theirs) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> b\n`;
export const threeWay = (ours, base, theirs) => twoWay(`${ours}||||||| base\n${base}`, theirs);

export const textOf = (lines) => lines.map((line) => `${line}\n`).join('');

/** The one conflict of a text. */
export function only(text, options?) {
  const conflicts = parse(text, options);
  assert.equal(conflicts.length, 1, text);
  return conflicts[0];
}
