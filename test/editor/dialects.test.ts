import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as vscode from 'vscode';
import { nth, twoWay } from '../support/conflicts';
import { api, editFromElsewhere, lenses, openText, run, show, text, until, untilEqual, useEditor } from './support';

const samples = join(process.env.CONFLICT_SLIDES_ROOT, 'test/fixtures/samples');

describe('every dialect in the editor', () => {
  useEditor();

  for (const name of readdirSync(samples).filter((file) => file.endsWith('.txt'))) {
    const { conflicts, inputs, ambiguous } = JSON.parse(
      readFileSync(join(samples, name.replace(/txt$/, 'json')), 'utf8'),
    );
    if (ambiguous || conflicts.length === 0) continue;

    it(name, async () => {
      const document = await openText(readFileSync(join(samples, name)));
      const original = text();
      const sides = conflicts.map((conflict) => conflict.sides ?? [conflict.ours, conflict.theirs]);
      const rows = new Set((await lenses()).map((lens) => lens.range.start.line));
      assert.deepEqual(
        [...rows],
        conflicts.map(({ startLine }) => startLine),
      );

      for (const [index, side] of sides[0].entries()) {
        await show(`side${index + 1}`);
        assert.deepEqual(api().state().lines, side);
      }
      await show('reverse');
      assert.deepEqual(api().parse(text())[0].sides.slice(0, 2), [sides[0][1], sides[0][0]]);
      await run('quit');
      assert.deepEqual([text(), document.isDirty], [original, false]);

      await run('resolveAll', { content: 'theirs' });
      const expected = original.split(/\r?\n/);
      for (const [index, { startLine, endLine, suggestedEndLine = endLine }] of [...conflicts.entries()].reverse()) {
        expected.splice(startLine, suggestedEndLine + 1 - startLine, ...sides[index][1]);
      }
      assert.equal(text().replaceAll('\r', '').trimEnd(), expected.join('\n').trimEnd());
      if (inputs?.theirs) assert.equal(text().endsWith('\n'), inputs.theirs.endsWith('\n'));
    });
  }

  it("makes a slide of a tool's proposal", async () => {
    await openText(readFileSync(join(samples, 'sapling-automerge-typed.txt')));
    const seen = [];
    do seen.push(await run('nextSlide').then(text));
    while (seen.at(-1).includes('<<<') === false);
    assert.ok(seen.includes('[kiln]\npeak = 1240\nramp = slow\nhold = 20\n'));
  });
});

describe('broken markers', () => {
  useEditor();
  const warnings = (uri: vscode.Uri) =>
    vscode.languages.getDiagnostics(uri).map(({ range, message, severity }) => [range.start.line, severity, message]);

  it('get a warning that names what is missing, and hide no other conflict', async () => {
    const broken = twoWay('o\n', 't\n').replace('>>>>>>> topic\n', '');
    const document = await openText(`Title\n=======\n${nth(1)}${broken}${nth(2)}`);
    const message = 'Broken conflict: the closing marker >>>>>>> is missing.';
    await untilEqual(() => warnings(document.uri), [[9, vscode.DiagnosticSeverity.Warning, message]]);
    await run('resolveAll', { content: 'ours' });
    assert.equal(text(), `Title\n=======\no1\n${broken}o2\n`);
    await editFromElsewhere(document, [7, 0, 7, 0], '>>>>>>> topic\n');
    await until(() => warnings(document.uri).length === 0);
    assert.ok(await document.save());
  });
});
