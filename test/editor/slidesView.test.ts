import assert from 'node:assert/strict';
import * as vscode from 'vscode';
import { diff3, nth } from '../support/conflicts';
import {
  afterTest,
  api,
  configure,
  editFromElsewhere,
  editor,
  lensTitles,
  merge,
  openIn,
  openText,
  run,
  says,
  show,
  text,
  until,
  untilEqual,
  useEditor,
} from './support';

describe("the Slides view's commands", () => {
  useEditor();

  it('show a slide by its number, and say what they cannot do', async () => {
    await configure('conflictSlides.slideOrder', 'fixed');
    await openText(nth(1));
    await run('showSlide', { number: 2 });
    assert.equal(text(), 't1\n');
    for (const number of [0, 6, 1.5, '1']) await says(/"number" is .*numbered 1 to 5/, 'showSlide', { number });
    await says(/No side is known to have moved/, 'goToMoved');
    assert.equal(text(), 't1\n');
  });
});

describe('a second look', () => {
  useEditor();

  it('passes over harmless drops and the new lines of an accepted slide, but not a later edit', async () => {
    const filler = 'a\nb\nc\nd\ne\n';
    const version = (call: string, number: string) => `${call}\n${filler}version = "${number}"\n`;
    const repo = merge({
      'a.txt': [version('f(a, 1)', '1.0.0'), version('f(a, 2)', '1.2.0'), version('f(b, 1)', '1.1.0')],
    });
    const document = await openIn(repo, 'a.txt');
    await until(async () => {
      await run('nextSlide');
      return api().state().lines.join() === 'f(b, 2)';
    });
    await run('acceptAndNext');
    await show('ours');
    await run('acceptAndNext');
    assert.equal(text(), version('f(b, 2)', '1.2.0'));
    await says(/Nothing needs a second look/, 'secondLook');

    await editFromElsewhere(document, [0, 2, 0, 3], 'a');
    afterTest(() => run('closeReview'));
    await run('secondLook', { putBack: true });
    assert.deepEqual(api().state().conflict.theirs, ['f(b, 1)']);
  });
});

describe("a slide's errors", () => {
  useEditor();

  it('leave out those that the file has whatever the slide', async () => {
    const collection = vscode.languages.createDiagnosticCollection();
    afterTest(() => collection.dispose());
    const report = (...errors: [line: number, message: string][]) =>
      collection.set(
        editor().document.uri,
        errors.map(([line, message]) => new vscode.Diagnostic(new vscode.Range(line, 0, line, 1), message)),
      );
    const errors = async () => /\d+ errors?/.exec((await lensTitles(1)).join())?.[0];

    await openText(`import a\n${diff3('import b\nours\n', '', 'theirs\n')}old mistake\nuses ours\n`);
    report([0, "Cannot find module 'a'."], [1, 'A marker.'], [8, 'Wrong.']);
    await show('ours');
    report([0, "Cannot find module 'a'."], [1, "Cannot find module 'b'."], [2, 'Wrong.'], [3, 'Wrong.']);
    await untilEqual(errors, '1 error');
    await show('theirs');
    report([0, "Cannot find module 'a'."], [1, 'Odd.'], [2, 'Wrong.'], [3, "Cannot find name 'ours'."]);
    await untilEqual(errors, '2 errors');
  });
});
