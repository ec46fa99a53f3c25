import assert from 'node:assert/strict';
import { settingsFile } from '../support/conflicts';
import { randomNumbers } from '../support/random';
import { api, configure, editor, execute, merge, openIn, run, show, staged, text, undo, useEditor } from './support';

const VERSIONS = ['b', 'o', 't'].map((side) => settingsFile(`${side}0`, `${side}1`));
const STEPS = [
  'lock',
  'slide',
  'slide',
  'slide',
  'slide',
  'next',
  'next',
  'accept',
  'quit',
  'undo',
  'save',
  'save',
  'close',
  'finish',
  'finish',
];
const SEQUENCES = 3;
const LENGTH = 14;

/** What stands in each conflict's place, if the rest of the file is as the merge left it. */
function places(file: string) {
  const match = new RegExp(
    `^${settingsFile('', '').replaceAll('[', '\\[').replaceAll('value = \n', '(.*)')}$`,
    's',
  ).exec(file);
  assert.ok(match, `Text outside the conflicts has changed:\n${file}`);
  return match.slice(1);
}

/** Takes random steps in a real merge. No slide is shown twice, so its text tells whether it was accepted. */
async function play(seed: number, autoSave: string) {
  const random = randomNumbers(seed * 7919);
  const repo = merge({ 'a.txt': VERSIONS });
  const conflicts = places(repo.read('a.txt'));
  const accepted = new Set<string>();
  const taken: string[] = [];
  const trail = () => `seed ${seed}: ${taken.join(' ')}`;
  let slides = 1;

  async function accept(command: string) {
    const lines = api().state()?.lines ?? [];
    if (!lines[0]?.startsWith('<')) accepted.add(lines.map((line) => `${line}\n`).join(''));
    await run(command);
  }
  const steps = {
    lock: () => run('lockNext', { restore: true }),
    slide: () => show([...(++slides).toString(2).slice(1)].map((bit) => (bit === '0' ? 'ours' : 'theirs')).join(' ')),
    next: () => accept('acceptAndNext'),
    accept: () => accept('accept'),
    quit: () => run('quit'),
    undo: () => (api().state() ? run('stepBack', { key: 'ctrl+z' }) : undo()),
    save: () => editor().document.save(),
    close: () => execute(`workbench.action.${autoSave === 'off' ? 'revertAndCloseActiveEditor' : 'closeActiveEditor'}`),
    finish: () => run('finishMerge'),
  };

  while (taken.length < LENGTH || taken.at(-1) !== 'finish') {
    const step = taken.length < LENGTH ? STEPS[Math.floor(random() * STEPS.length)] : 'finish';
    taken.push(step);
    // The file is opened again for any step that needs it, and a stored lock is given its turn to resume.
    if (step !== 'finish' && !editor()) await openIn(repo, 'a.txt');
    await run('reveal');
    await steps[step]();
    const result = step === 'finish' ? staged(repo, 'a.txt') : undefined;
    if (result === undefined) continue;
    for (const place of places(result)) assert.ok(accepted.has(place), `Staged unaccepted:\n${place}${trail()}`);
    return 'staged';
  }

  await openIn(repo, 'a.txt');
  for (const command of ['quit', 'restoreOriginal', 'quit', 'restoreOriginal']) await run(command);
  places(text()).forEach((place, index) => {
    assert.ok(
      accepted.has(place) || place.includes(conflicts[index]),
      `Conflict ${index} is lost:\n${text()}${trail()}`,
    );
  });
  return 'open';
}

describe('any sequence of steps', () => {
  useEditor();
  const outcomes = new Set<string>();

  ['off', 'afterDelay', 'onFocusChange', 'onWindowChange'].forEach((autoSave, mode) => {
    for (let seed = 1 + mode * SEQUENCES; seed <= (mode + 1) * SEQUENCES; seed++) {
      it(`stages accepted slides only and loses no conflict, with auto-save ${autoSave} (seed ${seed})`, async () => {
        await configure('files.autoSave', autoSave);
        if (autoSave === 'afterDelay') await configure('files.autoSaveDelay', 30);
        outcomes.add(await play(seed, autoSave));
      });
    }
  });

  it('has reached both ends among those seeds', () => assert.deepEqual([...outcomes].sort(), ['open', 'staged']));
});
