import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import manifest from '../../package.json';
import { keybindings } from '../../scripts/keybindings.mjs';

const { contributes } = manifest;
const short = (id: string) => id.replace('conflictSlides.', '');
const missing = (released: string, now: string[], gap: RegExp = /\s+/) =>
  released
    .split(gap)
    .map((name) => name.replace(/\s+/g, ' '))
    .filter((name) => !now.includes(name));

const contextKeys = readdirSync(join(__dirname, '../../src'), { recursive: true, withFileTypes: true })
  .filter((entry) => entry.isFile())
  .flatMap(({ parentPath, name }) => [
    ...readFileSync(join(parentPath, name), 'utf8').matchAll(/setContextKey\(\s*'(\w+)'/g),
  ])
  .map(([, key]) => key);

describe('the key bindings', () => {
  it('are those of scripts/keybindings.mjs', () => assert.deepEqual(contributes.keybindings, keybindings));

  it('bind each locked key to one command', () => {
    const keys = keybindings.filter(({ when }) => /^config.*lockedFiles/.test(when)).map(({ key }) => key);
    assert.equal(new Set(keys).size, keys.length);
  });

  it("put every key that a Vim extension binds past the end of that extension's list", () => {
    assert.ok(keybindings.findIndex(({ key }) => !/^(shift\+)?.$/.test(key)) >= 70);
  });
});

// People bind keys to these names, and other extensions call them. They may be added to, and never changed.
describe('what has been released', () => {
  it('keeps its commands', () => {
    const released = `lock lockNext lockPrevious goToNext goToPrevious resolve resolveAll resolveTrivial resolveTrivialInWorkspace
  reviewSuggestions reviewSuggestionsInWorkspace rewrite rewriteAll minimize bringBack restoreOriginal
  markResolved finishMerge keepVersion scanWorkspace mergeFiles openMergeEditor tryIt nextSlide previousSlide
  show append pickLines acceptAndNext accept skip quit stepBack flash select compare compareAny compareChanges
  reveal info help reviewMerge reviewMergeCommit showReviewChanges showFinding putBack putBackAllLost closeReview
  continueOperation skipCommit abortOperation pickStep forgetResolutions mergeNotebook regenerate showSlide
  toggleSlidesView goToMoved advance askModel`;
    assert.deepEqual(
      missing(
        released,
        contributes.commands.map(({ command }) => short(command)),
      ),
      [],
    );
  });

  it('keeps its keys', () => {
    const released = `alt+m lock, shift+alt+m lockPrevious, tab nextSlide, right nextSlide, n nextSlide, shift+tab previousSlide,
  left previousSlide, p previousSlide, enter acceptAndNext, e accept, backspace skip, q quit, escape quit, u
  stepBack, ctrl+z stepBack, o show ours, t show theirs, b show base, a show ours theirs, shift+a show theirs
  ours, x show none, s show suggested, shift+o append ours, shift+t append theirs, shift+b append base, l
  pickLines, d compare, shift+d compareChanges, i info, f show forward, r show reverse, shift+f show
  forward-nobase, shift+r show reverse-nobase, v flash, shift+v select, 1 show side1, 2 show side2, 3 show side3, 4 show
  side4, 5 show side5, 6 show side6, 7 show side7, 8 show side8, 9 show side9, shift+/ help,
  space advance, m askModel, w toggleSlidesView, g goToMoved, enter finishMerge`;
    const bound = keybindings.map(({ key, command, args }) =>
      [key, short(command), args?.content ?? []].flat().join(' '),
    );
    assert.deepEqual(missing(released, bound, /,\s+/), []);
  });

  it('keeps its settings and their defaults', () => {
    const released = {
      'keys.enabled': true,
      'keys.hint': true,
      confineCursor: true,
      wrap: true,
      'codeLens.enabled': true,
      slideOrder: 'ranked',
      'statusBar.highlight': true,
      continueToNextFile: true,
      markResolved: 'ask',
      lockOnOpen: false,
      slidesView: 'onLock',
      'model.enabled': false,
      'model.id': '',
      'model.timeout': 90,
      generatedFiles: {},
    };
    const now = Object.keys(released).map((key) => [
      key,
      contributes.configuration.properties[`conflictSlides.${key}`]?.default,
    ]);
    assert.deepEqual(Object.fromEntries(now), released);
  });

  it('keeps its colours and context keys', () => {
    const colors = `oursBackground oursStrongBackground oursAccent theirsBackground theirsStrongBackground theirsAccent
  baseBackground baseStrongBackground baseAccent otherSideBackground otherSideStrongBackground otherSideAccent
  mergedBackground mergedStrongBackground mergedAccent lockBorder labelForeground flashBackground`;
    assert.deepEqual(
      missing(
        colors,
        contributes.colors.map(({ id }) => short(id)),
      ),
      [],
    );
    const keys =
      'hasConflicts inConflict locked slideEmpty hasConflictedFiles merging hasOriginal paused canSkipCommit hasReview';
    assert.deepEqual(missing(keys, contextKeys), []);
  });

  it('keeps its views and its tools for agents', () => {
    const views = Object.values(contributes.views).flatMap((all) => all.map(({ id }) => short(id)));
    assert.deepEqual(missing('slides conflicts review', views), []);
    const tools = contributes.languageModelTools.map(({ name }) => name.replace('conflictSlides_', ''));
    assert.deepEqual(missing('list get resolve review', tools), []);
  });
});

describe('the palette', () => {
  const palette = contributes.menus.commandPalette;

  it('goes only by context keys that are set', () => {
    const used = palette.flatMap(({ when }) => when.match(/conflictSlides\.\w+/g) ?? []).map(short);
    assert.deepEqual(missing(used.join(' '), contextKeys), []);
  });

  it('offers only four commands in every window', () => {
    const always = contributes.commands.filter(({ command }) => !palette.some((item) => item.command === command));
    assert.deepEqual(always.map(({ command }) => short(command)).sort(), [
      'mergeFiles',
      'openManual',
      'restoreDiscarded',
      'tryIt',
    ]);
  });
});
