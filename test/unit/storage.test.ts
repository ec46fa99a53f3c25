import assert from 'node:assert/strict';
import { mkdirSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { removeStoredFile, whenReleased, writeStoredFile } from '../../src/editor/platform/storage';
import { temporaryFolder } from '../support/scratch';

describe("the extension's own files", () => {
  it('are written, replaced and removed with nothing left beside them', () => {
    const folder = join(temporaryFolder(), 'locks');
    const path = join(folder, 'record.json');
    writeStoredFile(path, 'first');
    writeStoredFile(path, 'second');
    assert.deepEqual([readdirSync(folder), readFileSync(path, 'utf8')], [['record.json'], 'second']);
    removeStoredFile(path);
    removeStoredFile(path);
    assert.deepEqual(readdirSync(folder), []);
  });

  it('leave no draft where they cannot be replaced', () => {
    const folder = temporaryFolder();
    mkdirSync(join(folder, 'taken'));
    assert.throws(() => writeStoredFile(join(folder, 'taken'), 'text'), { syscall: 'rename' });
    assert.deepEqual(readdirSync(folder), ['taken']);
  });

  it('are tried again while another program holds them, though not for ever, nor after any other error', () => {
    const tries = (...codes: string[]) => {
      let count = 0;
      whenReleased(() => {
        const code = codes[count++];
        if (code) throw Object.assign(new Error(`try ${count}`), { code });
      });
      return count;
    };
    assert.equal(tries('EPERM', 'EBUSY', 'EACCES'), 4);
    assert.throws(() => tries('ENOSPC'), { code: 'ENOSPC', message: 'try 1' });
    assert.throws(() => tries(...Array(100).fill('EPERM')), { code: 'EPERM', message: 'try 8' });
  });
});
