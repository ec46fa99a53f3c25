import assert from 'node:assert/strict';
import { chmodSync } from 'node:fs';
import { join } from 'node:path';
import { installedIn } from '../../scripts/lib/desktop.mjs';
import { writeFiles } from '../../scripts/lib/project.mjs';
import { temporaryFolder } from '../support/scratch';

describe('desktop VS Code, with no `code` on PATH', () => {
  for (const [platform, place] of [
    ['win32', 'AppData/Local/Programs/Microsoft VS Code/Code.exe'],
    ['win32', 'Program Files/Microsoft VS Code/Code.exe'],
    ['win32', 'AppData/Local/Programs/Microsoft VS Code Insiders/Code - Insiders.exe'],
    ['darwin', 'Applications/Visual Studio Code.app/Contents/MacOS/Code'],
    ['darwin', 'Applications/Visual Studio Code.app/Contents/MacOS/Electron'],
  ]) {
    it(`is found in ${place}`, () => {
      const home = temporaryFolder();
      const env = { LOCALAPPDATA: join(home, 'AppData/Local'), ProgramFiles: join(home, 'Program Files') };
      // The machine may have a VS Code of its own.
      const found = () => installedIn(platform, env, home).filter((path) => path.startsWith(home));
      assert.deepEqual(found(), []);
      writeFiles(home, { [place]: '' });
      chmodSync(join(home, place), 0o755);
      assert.deepEqual(found(), [join(home, place)]);
    });
  }
});
