import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { lineAfter } from '../../../src/markers/conflict';
import { splitLines } from '../../../src/markers/lines';
import { mayHoldMarkers, parse, scan } from '../../../src/markers/parse';
import { readings } from '../../../src/markers/readings';
import { samples } from './support';

function summary(conflict) {
  const { startLine, endLine, sides, bases, labels, proposal, unordered = false } = conflict;
  return { startLine, endLine, sides, bases, labels, proposal, unordered };
}

function expectedSummary({ ours, theirs, base, sides = [ours, theirs], bases = base ? [base] : [], ...rest }) {
  return summary({ ...rest, sides, bases, proposal: rest.suggested });
}

describe('the samples', () => {
  it('are all there', () => assert.equal(samples.length, 51));

  for (const { name, text, expected } of samples) {
    it(`${name} reads as expected`, () => {
      const { conflicts, problems } = scan(text);
      assert.deepEqual(problems, []);
      assert.deepEqual(conflicts.map(summary), expected.conflicts.map(expectedSummary));
      assert.deepEqual(JSON.parse(JSON.stringify(conflicts)), conflicts);
      assert.equal(mayHoldMarkers(text), conflicts.length > 0);
      const lines = splitLines(text.replace(/^\uFEFF/, ''));
      conflicts.forEach((conflict, at) => {
        const truth = expected.conflicts[at];
        assert.deepEqual([conflict.ours, conflict.theirs], conflict.sides.slice(0, 2));
        assert.deepEqual(conflict.base, conflict.bases[0] ?? null);
        assert.equal(conflict.markerSize, name.startsWith('perforce') ? 4 : (expected.markerSize ?? 7));
        assert.equal(lineAfter(conflict), (truth.suggestedEndLine ?? truth.endLine) + 1);
        assert.deepEqual(conflict.found, lines.slice(conflict.startLine, lineAfter(conflict)));
        assert.equal(conflict.ambiguous, truth.ambiguous ?? false);
        const all = readings(conflict);
        assert.equal(all.length > 1, conflict.ambiguous);
        assert.ok(all.every((reading) => !reading.ambiguous));
        assert.ok(all.some((reading) => isDeepStrictEqual(summary(reading), expectedSummary(truth))));

        // git supplies a missing line end and leaves no trace of it.
        const lacks = (version) => truth.noEol.includes(version);
        const visible = truth.noEol && !name.startsWith('git');
        assert.deepEqual(conflict.unterminated?.sides, visible ? ['ours', 'theirs'].map(lacks) : undefined);
        if (visible && truth.base) assert.deepEqual(conflict.unterminated.bases, [lacks('base')]);
      });
    });
  }

  it('read alike with CRLF, CR and a byte-order mark', () => {
    for (const { name, text } of samples) {
      const clean = text.replace(/^\uFEFF/, '').replaceAll('\r\n', '\n');
      for (const saved of [clean.replaceAll('\n', '\r\n'), clean.replaceAll('\n', '\r'), `\uFEFF${clean}`]) {
        assert.deepEqual(parse(saved), parse(clean), name);
      }
    }
  });

  it('have every line of a conflict in a section or among its markers', () => {
    for (const conflict of samples.flatMap(({ text }) => parse(text))) {
      const covered = new Set(conflict.markerLines);
      for (const { start, end, header } of conflict.sections) {
        assert.ok(conflict.markerLines.includes(header));
        for (let line = start; line < end; line++) covered.add(line);
      }
      assert.deepEqual(covered, new Set(conflict.found.map((_, at) => conflict.startLine + at)));
    }
  });
});
