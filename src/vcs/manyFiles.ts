// What the systems share for steps that take many files at once.
import { notInConflict } from './tool';

/** What a system has found for each path, if it has found something for all. */
export function requireConflicts<Found>(paths: string[], found: (Found | undefined)[]): Found[] {
  return found.map((one, index) => {
    if (one === undefined) throw notInConflict(paths[index]);
    return one;
  });
}

/** Some of the files were not marked resolved, and are untouched. All others were marked. */
export class FilesLeft extends Error {
  constructor(
    /** By path. */
    readonly reasons: Map<string, string>,
  ) {
    super([...reasons.values()].join(' '));
  }
}

/** Marks, in one go, the files against which there is no reason. Then it throws `FilesLeft` for any others. */
export async function markUnless<File extends { path: string }>(
  files: File[],
  whyNot: (file: File) => string | undefined | Promise<string | undefined>,
  mark: (files: File[]) => Promise<unknown>,
): Promise<void> {
  const reasons = new Map<string, string>();
  for (const file of files) {
    const reason = await whyNot(file);
    if (reason !== undefined) reasons.set(file.path, reason);
  }
  const ready = files.filter(({ path }) => !reasons.has(path));
  if (ready.length > 0) await mark(ready);
  if (reasons.size > 0) throw new FilesLeft(reasons);
}

export function propertiesUndecided(name: string, properties: string[]): string {
  const which = properties.length > 0 ? `: ${properties.join(', ')}` : '';
  return `${name} also has a conflict in its properties${which}.`;
}
