import assert from 'node:assert/strict';
import { nameWithin, programPaths, utf8Locale } from '../../../src/vcs/platforms';

describe('on each platform', () => {
  it('a program is looked for at absolute paths only', () => {
    const unix = { PATH: ':.:bin:/usr/bin:/opt/my tools/', Path: '/other' };
    const windows = { Path: ';.;bin;C:tools;"C:\\Program Files\\Git\\cmd";\\\\server\\share' };
    const cases = [
      ...['linux', 'darwin'].flatMap((platform) => [
        [platform, unix, 'git', ['/usr/bin/git', '/opt/my tools/git']],
        [platform, unix, '/opt/git', ['/opt/git']],
        [platform, unix, 'bin/git', []],
        [platform, {}, 'git', []],
      ]),
      ['win32', windows, 'git.EXE', ['C:\\Program Files\\Git\\cmd\\git.EXE', '\\\\server\\share\\git.EXE']],
      ['win32', { PATH: 'D:\\hg' }, 'hg', ['D:\\hg\\hg.com', 'D:\\hg\\hg.exe']],
      ['win32', windows, 'C:/Git/git', ['C:/Git/git.com', 'C:/Git/git.exe']],
      ['win32', windows, '.\\git.exe', []],
      ['win32', windows, 'C:git.exe', []],
      ['win32', {}, 'git', []],
    ];
    for (const [platform, env, program, paths] of cases) {
      assert.deepEqual(programPaths(program, env, platform), paths, `${program} on ${platform}`);
    }
  });

  it('a path is named within a folder by the rules of that platform', () => {
    const [composed, decomposed] = ['caf\u00e9', 'cafe\u0301'];
    const cases = [
      ['linux', '/work', '/work/a/b\\c', 'a/b\\c'],
      ['linux', '/work/', '/work', ''],
      ['linux', '/', '/a', 'a'],
      ['linux', '/work', '/work/..a', '..a'],
      ['linux', '/work', '/work/../a', undefined],
      ['linux', '/work', '/work2/a', undefined],
      ['linux', '/work/a', '/work', undefined],
      ['linux', '/work', '/Work/a', undefined],
      ['linux', `/${composed}`, `/${decomposed}/a`, undefined],
      ['darwin', '/Users/Work', '/users/work/Src/a', 'Src/a'],
      ['darwin', `/${composed}`, `/${decomposed}/${decomposed}`, decomposed],
      ['darwin', '/work', '/work2/a', undefined],
      ['win32', 'C:\\Work', 'c:\\work\\Src\\a', 'Src/a'],
      ['win32', 'C:/Work', 'c:\\Work\\', ''],
      ['win32', 'C:\\', 'C:\\a', 'a'],
      ['win32', 'C:\\Work', 'D:\\Work\\a', undefined],
      ['win32', '\\\\server\\share\\work', '\\\\SERVER\\share\\work\\a', 'a'],
      ['win32', `C:\\${composed}`, `C:\\${decomposed}\\a`, undefined],
    ];
    for (const [platform, folder, path, name] of cases) {
      assert.equal(nameWithin(folder, path, platform), name, `${path} in ${folder} on ${platform}`);
    }
  });

  it('Subversion gets a locale that the platform has', () => {
    assert.deepEqual(['linux', 'darwin', 'win32'].map(utf8Locale), ['C.UTF-8', 'en_US.UTF-8', 'C.UTF-8']);
  });
});
