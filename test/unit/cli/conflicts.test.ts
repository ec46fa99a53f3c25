import assert from 'node:assert/strict';
import { chmodSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { SavedConflicts } from '../../../src/jobs/conflicts/savedConflicts';
import { digest } from '../../../src/jobs/conflicts/answers';
import { decodeText } from '../../../src/jobs/textFile';
import { diff3 } from '../../support/conflicts';
import { needs } from '../../support/needs';
import { makeRepository, type Scenario, temporaryFolder } from '../../support/repositories';
import { numberedFile } from '../../support/review';
import { cli, json, refuses, reviewed, useCommand } from './command';

const twice = (side: string) => numberedFile({ 1: `${side} one`, 9: `${side} two` });
const TWO_CONFLICTS: Scenario = {
  base: { 'src/a.txt': twice('base'), gone: 'base\n' },
  ours: { 'src/a.txt': twice('ours'), gone: null },
  theirs: { 'src/a.txt': twice('theirs'), gone: 'theirs\n' },
};

describe('conflict-slides list, show and resolve', () => {
  useCommand();

  for (const system of ['git', 'hg'] as const) {
    it(`resolve a ${system} merge from a subfolder, and stage nothing`, () => {
      const work = makeRepository({ ...TWO_CONFLICTS, system });
      const folder = work.path('src');
      assert.deepEqual(json(folder, 'list').files, [
        { path: 'gone', conflicts: 0, note: 'Leave this to the user: a conflict of the whole file (deleted by ours).' },
        { path: 'src/a.txt', conflicts: 2 },
      ]);
      const [first, second] = [json(folder, 'show a.txt'), json(folder, 'show a.txt 1')];
      assert.deepEqual(
        [first.line, first.ours, first.base, first.theirs, first.commits.theirs],
        [2, ['ours one'], ['base one'], ['theirs one'], ['theirs 1']],
      );
      const answer = json(folder, `resolve a.txt --id ${first.id} --stdin`, { input: 'mine\n' });
      assert.deepEqual([answer.dropped, answer.novel, answer.conflictsLeft], [['ours', 'theirs'], ['mine'], 1]);
      const { slide } = second.slides.find(({ lines }) => lines.join() === 'theirs two');
      const { stdout } = cli(folder, `resolve a.txt --id ${second.id} --slide ${slide}`);
      assert.match(stdout, /^src\/a.txt: resolved, drops ours, 0 conflicts left/);
      assert.equal(work.read('src/a.txt'), numberedFile({ 1: 'mine', 9: 'theirs two' }));
      assert.match(cli(folder, 'list').stdout, /src\/a.txt: No markers are left, and it is not yet marked resolved/);
    });
  }

  it('show a conflict to people, with what its slides drop', () => {
    const [base, ours, theirs] = ['4.0.0', '4.2.1', '4.1.5'].map((version) => ({ f: `"vite": "^${version}"\n` }));
    const { root } = makeRepository({ base, ours, theirs });
    const { stdout } = cli(root, 'show f');
    assert.match(stdout, /^f:1: conflict 0, id [\w-]+\n[^]*\ntheirs \(topic\) · theirs 1\n {2}\| "vite": "\^4.1.5"\n/);
    assert.match(stdout, /\nslide 1: .* · theirs is the lower version\n/);
    const { id, slides } = json(root, 'show f');
    const { harmless } = json(root, `resolve f --id ${id} --slide 1`);
    assert.deepEqual([slides[0].harmless, harmless], Array(2).fill({ theirs: 'lower version' }));
  });

  it('refuse what they cannot do, and write nothing', () => {
    needs('sh');
    const work = makeRepository(TWO_CONFLICTS);
    const before = work.read('src/a.txt');
    const { id } = json(work.root, 'show src/a.txt');
    const outside = join(temporaryFolder(), 'outside');
    writeFileSync(outside, before);
    symlinkSync(outside, work.path('link'));
    const REFUSED = {
      'show src/a.txt 2': /the file has 2 conflicts/,
      'show src/a.txt x': /INDEX must be a whole number/,
      'show src': /is not a file/,
      'show none': /does not exist/,
      [`resolve link --id ${id} --slide 1`]: /outside the working copy/,
      [`resolve src/a.txt --id ${id}`]: /either --slide or --stdin/,
      [`resolve src/a.txt --id ${id} --slide 99`]: /counts from 1/,
      [`resolve src/a.txt --id ${id} --stdin`]: /holds a conflict marker/,
      'resolve src/a.txt --id 123 --slide 1': /stale/,
    };
    for (const [args, cause] of Object.entries(REFUSED)) refuses(work.root, args, cause, { input: '=======\n' });
    assert.deepEqual([work.read('src/a.txt'), readdirSync(work.path('src'))], [before, ['a.txt']]);
  });

  it('work on a file that git keeps as UTF-16, and the review reads it too', () => {
    const utf16 = (text: string) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`, 'utf16le');
    const [base, ours, theirs] = ['base', 'é', 'ü'].map((text) => ({ f: utf16(numberedFile({ 1: text })) }));
    const work = makeRepository({
      base: { ...base, '.gitattributes': 'f working-tree-encoding=UTF-16LE-BOM\n' },
      ours,
      theirs,
    });
    const shown = json(work.root, 'show f');
    assert.deepEqual([shown.ours, shown.base], [['é'], ['base']]);
    json(work.root, `resolve f --id ${shown.id} --stdin`, { input: 'é\nü\n' });
    assert.deepEqual(readFileSync(work.path('f')), utf16(numberedFile({ 1: 'é\nü' })));
    assert.deepEqual(reviewed(work.root), [0]);
  });
});

describe('resolving a saved file', () => {
  async function resolved(content: Buffer, choice: string[], mode = 0o644) {
    const path = join(temporaryFolder(), 'f');
    writeFileSync(path, content);
    chmodSync(path, mode);
    const before = statSync(path).mode;
    const { id } = await (await SavedConflicts.read(path)).show(0);
    await (await SavedConflicts.read(path)).resolve(id, choice);
    assert.equal(statSync(path).mode, before);
    return readFileSync(path);
  }
  const latin1 = (text: string) => Buffer.from(text, 'latin1');
  const SAVED_AS: Record<string, (text: string) => Buffer> = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark and CRLF': (text) => Buffer.from(`\uFEFF${text.replaceAll('\n', '\r\n')}`),
    'UTF-8 with a stray byte': (text) => Buffer.concat([latin1('\xff\n'), Buffer.from(text)]),
    'lone CRs': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'no final line end': (text) => Buffer.from(text.trimEnd()),
    'Windows 1252': (text) => latin1(text.replaceAll('€', '\x80')),
    'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16 BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  };
  const CONFLICT = diff3('café\n', 'cafe\n', 'thé\n');

  for (const [name, save] of Object.entries(SAVED_AS)) {
    it(`keeps ${name}`, async () => {
      for (const [above, below] of [
        ['à\n', 'ü\n'],
        ['', ''],
      ]) {
        const result = await resolved(save(above + CONFLICT + below), ['thé', 'née €'], 0o755);
        assert.deepEqual(result, save(`${above}thé\nnée €\n${below}`));
      }
    });
  }

  it('keeps the end of each line where they are mixed', async () => {
    const content = Buffer.from(`a\r\nb\n${diff3('same\nours\n', '', 'same\r\ntheirs\r\n')}c\rd`);
    assert.equal(`${await resolved(content, ['same', 'theirs'])}`, 'a\r\nb\nsame\r\ntheirs\r\nc\rd');
  });

  it('keeps a mark that git has put inside the conflict, once', async () => {
    const content = Buffer.from(`${diff3('\uFEFFo\n', '\uFEFFb\n', '\uFEFFt\n')}z\n`);
    const results = [['new'], [], ['\uFEFFo', '\uFEFFt']].map(async (lines) => `${await resolved(content, lines)}`);
    assert.deepEqual(await Promise.all(results), ['\uFEFFnew\nz\n', '\uFEFFz\n', '\uFEFFo\nt\nz\n']);
  });

  it('keeps the bytes of another code page, and says how it read them', async () => {
    const shiftJis = '\x93\xfa\x96\x7b';
    const path = join(temporaryFolder(), 'f');
    writeFileSync(path, latin1(`${shiftJis}\n${CONFLICT}`));
    const file = await SavedConflicts.read(path);
    const { id, notes } = await file.show(0);
    const { note } = await file.resolve(id, [decodeText(latin1(shiftJis))]);
    for (const text of [notes.join(), note]) assert.match(text, /taken for Windows 1252/);
    assert.deepEqual(readFileSync(path), latin1(`${shiftJis}\n${shiftJis}\n`));
  });

  it('refuses text that the encoding cannot hold', async () => {
    await assert.rejects(resolved(latin1(CONFLICT), ['日本']), /Windows 1252 has no "日"/);
  });

  it('writes the slide that was shown under a number, whatever its place is now', async () => {
    const path = join(temporaryFolder(), 'f');
    writeFileSync(path, CONFLICT);
    const file = await SavedConflicts.read(path);
    const { id, slides } = await file.show(0);
    const [own, ...others] = id.split('-');
    await assert.rejects(file.resolve(`${own}-${digest(4, 'gone')}`, 1), /no longer offered/);
    await file.resolve([own, ...others.toReversed()].join('-'), others.length);
    assert.equal(readFileSync(path, 'utf8'), `${slides[0].lines.join('\n')}\n`);
    await assert.rejects(file.resolve(id, 2), /changed meanwhile/);
    assert.deepEqual(readdirSync(join(path, '..')), ['f']);
  });
});
