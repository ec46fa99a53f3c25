// A file has a name, a type and an executable bit as well as content, and a merge can lose a change to any of them.
import type { DetailedFinding } from '../../review/finding';
import { reviewWholeFile } from '../../review/wholeFile';
import type { ByVersion, MergedFile } from '../../vcs/merges';

export interface FileFinding extends DetailedFinding {
  /** What it is about, where that is no lines of text, such as "made executable". */
  about?: string;
}

const PLAIN = '100644';
const EXECUTABLE = '100755';
const TYPES: Record<string, string | undefined> = { '120000': 'link', '160000': 'submodule' };

function mapVersions<From, To>(
  versions: ByVersion<From>,
  convert: (value: From, version: keyof ByVersion<From>) => To,
): ByVersion<To> {
  const names = (['base', 'ours', 'theirs', 'result'] as const).filter((version) => versions[version] !== undefined);
  return Object.fromEntries(names.map((version) => [version, convert(versions[version] as From, version)]));
}

/** A side that deleted the file has no say in the value. */
function reviewValue(values: ByVersion<string>, about: (value: string) => string): FileFinding[] {
  const { base, ours = base, theirs = base, result } = values;
  if (result === undefined) return [];
  const findings = reviewWholeFile(mapVersions({ base, ours, theirs, result }, (value) => Buffer.from(value)));
  return findings.map((finding) => ({ ...finding, about: about((finding.side && values[finding.side]) ?? result) }));
}

export function reviewName({ names }: MergedFile): FileFinding[] {
  if (!names) return [];
  const base = names.base ?? names.ours ?? names.theirs;
  return reviewValue({ ...names, base }, (name) => `moved from ${base} to ${name}`);
}

export function reviewExecutableBit({ modes = {} }: MergedFile): FileFinding[] {
  const { base, ours, theirs, marked, result } = modes;
  if (result === marked) return [];
  if (!(base ?? ours ?? theirs) || Object.values(modes).some((mode) => TYPES[mode])) return [];
  // A file that one side added counts as changed only if it came with the bit.
  const values = { ...modes, base: base ?? (ours && theirs ? undefined : PLAIN) };
  return reviewValue(values, (mode) => (mode === EXECUTABLE ? 'made executable' : 'made not executable'));
}

/** Compares versions whole. A link and a file with the same bytes are not the same. */
export function reviewContentAndType(file: MergedFile): FileFinding[] {
  const typeOf = (version: keyof ByVersion<string>): string => TYPES[file.modes?.[version] ?? ''] ?? 'file';
  const typed = mapVersions<Uint8Array, Buffer>(file, (bytes, version) =>
    Buffer.concat([Buffer.from(typeOf(version)), bytes]),
  );
  return reviewWholeFile(typed).map((finding) => {
    const version = finding.side ?? 'result';
    const type = typeOf(version);
    const change = !file[version] ? 'deleted' : !file.base ? 'added' : 'changed';
    const isRetyped = change === 'changed' && type !== typeOf('base');
    return { ...finding, about: isRetyped ? `made a ${type}` : `${file[version] ? type : typeOf('base')} ${change}` };
  });
}
