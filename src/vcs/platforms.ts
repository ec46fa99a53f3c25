// What differs between Linux, macOS and Windows. Each function takes the platform, so that any of them can test all.
import { posix, win32 } from 'node:path';

type Platform = NodeJS.Platform;

function pathRules(platform: Platform): typeof posix {
  return platform === 'win32' ? win32 : posix;
}

/**
 * The absolute paths at which a program may be, in order. Left to itself, Windows tries the working folder first, as
 * any system does for an empty or relative entry of PATH, and so would run a `git.exe` that a repository brings along.
 */
export function programPaths(program: string, env: NodeJS.ProcessEnv, platform: Platform): string[] {
  const paths = pathRules(platform);
  const windows = platform === 'win32';
  // A batch file would need a shell.
  const files = windows && !/\.(exe|com)$/i.test(program) ? [`${program}.com`, `${program}.exe`] : [program];
  if (paths.isAbsolute(program)) return files;
  if (paths.basename(program) !== program) return [];
  const variable = windows ? Object.keys(env).find((name) => name.toUpperCase() === 'PATH') : 'PATH';
  const entries = (env[variable ?? 'PATH'] ?? '').split(paths.delimiter);
  const folders = entries
    .map((entry) => (windows ? entry.replaceAll('"', '') : entry))
    .filter((folder) => paths.isAbsolute(folder));
  return folders.flatMap((folder) => files.map((file) => paths.join(folder, file)));
}

/** A name without what some file systems ignore: its case, and whether `é` is one character or two. */
export function folded(name: string): string {
  return name.normalize('NFC').toLowerCase();
}

/** A path's name inside a folder, with forward slashes: empty for the folder itself, and undefined outside it. */
export function nameWithin(folder: string, path: string, platform: Platform): string | undefined {
  const paths = pathRules(platform);
  const [outer, inner] = [folder, path].map((whole) => paths.normalize(whole).split(paths.sep).filter(Boolean));
  const key = (part = ''): string =>
    platform === 'darwin' ? folded(part) : platform === 'win32' ? part.toLowerCase() : part;
  return outer.every((part, at) => key(part) === key(inner[at])) ? inner.slice(outer.length).join('/') : undefined;
}

/** A locale that every installation has, and whose encoding is UTF-8. */
export function utf8Locale(platform: Platform): string {
  return platform === 'darwin' ? 'en_US.UTF-8' : 'C.UTF-8';
}
