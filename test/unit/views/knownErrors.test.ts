import assert from 'node:assert/strict';
import { KnownErrors } from '../../../src/editor/views/knownErrors';

describe('KnownErrors', () => {
  const known = new KnownErrors();
  known.add({ message: "Cannot find module 'express'.", line: "import express from 'express';" });
  known.add({ message: "Cannot find name 'describe'.", line: 'describe(() => {' });
  known.add({ message: "';' expected.", line: 'a b' });

  const CASES: [message: string, line: string, isKnown: boolean][] = [
    ["';' expected.", '    a b', true],
    ["';' expected.", 'c d', false],
    ["Cannot find name 'describe'.", 'describe(more)', true],
    ["Cannot find name 'total'.", 'return total;', false],
    ["Cannot find module '@scope/other'.", "import other from '@scope/other';", true],
  ];
  for (const [message, line, isKnown] of CASES) {
    it(`${isKnown ? 'knows' : 'does not know'} "${message}" at "${line}"`, () =>
      assert.equal(known.has({ message, line }), isKnown));
  }
});
