import type { DetailedFinding } from './finding';

type Content = Uint8Array | undefined;

function isSame(a: Content, b: Content): boolean {
  return a?.length === b?.length && (a?.every((byte, index) => byte === b?.[index]) ?? true);
}

/** The findings, without lines, of a file that can only be compared whole. A version that does not exist is absent. */
export function reviewWholeFile(
  file: Partial<Record<'base' | 'ours' | 'theirs' | 'result', Content>>,
): DetailedFinding[] {
  const place = { startLine: 0, lines: [], range: { start: 0, end: 0 } };
  const changed = (['ours', 'theirs'] as const).filter((side) => !isSame(file[side], file.base));
  const inConflict = changed.length === 2 && !isSame(file.ours, file.theirs);
  const isNew = [file.base, file.ours, file.theirs].every((version) => !isSame(version, file.result));
  if (isNew) return [{ kind: inConflict ? 'novel' : 'outside', ...place }];
  return changed
    .filter((side) => !isSame(file[side], file.result))
    .map((side) => ({ kind: inConflict ? 'dropped' : 'lost', side, ...place }));
}
