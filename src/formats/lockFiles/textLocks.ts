// The lock files whose entries a pattern can find. Its groups are the package's `name` and `version`, and a `variant`
// that tells apart several entries of one name.
import { LINE_END } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import { chooseEntry, type LockEntry } from './entries';
import { collect, withCommit, type PackageReader } from './packages';

const YARN_ENTRY = /^"?(?<name>@?[^@\s"]+)(?<variant>@.*):\n {2}version:? "?(?<version>[^"\n]+).*\n(?: .*\n)*/gm;
/** Cargo holds a package once for each first number that is not 0. */
const TOML_ENTRY =
  /^\[\[package\]\]\nname = "(?<name>.+)"\nversion = "(?<version>(?<variant>(?:0\.)*\d*).*)"\n(?:(?!\[(?!\[?package\.)).*\n)*/gm;
/** A gem with its builds for all platforms, and with the head of its section if it comes from git. */
const GEM_ENTRY =
  /^(?:(?<variant>GIT)\n(?: {2}\S.*\n)+)? {4}(?<name>\S+) \((?<version>[^-)]+).*\n(?: {6}.*\n| {4}\k<name> \(.*\n)*/gm;

/** Bundler's platforms count as the versions of a package with this name. */
export const PLATFORMS = 'PLATFORMS';

const withLf = (text: string): string => text.replaceAll('\r\n', '\n').replace(/[^\n]$/, '$&\n');

function find(pattern: RegExp, text: string): (LockEntry & { name: string; key: string })[] {
  return [...withLf(text).matchAll(pattern)].map(({ 0: entry, groups: { name, variant = '', version } = {} }) => ({
    name,
    key: `${name} ${variant}`,
    version: withCommit(version, entry),
    text: entry,
  }));
}

export function byPattern(pattern: RegExp): PackageReader {
  return (text) => collect(find(pattern, text).map(({ name, version }) => [name, version]));
}

export const yarnPackages = byPattern(YARN_ENTRY);
export const tomlPackages = byPattern(TOML_ENTRY);

export const gemPackages: PackageReader = (text) => {
  const platforms = /^PLATFORMS\n((?: .*\n)+)/m.exec(withLf(text))?.[1].match(/\S+/g);
  const gems = byPattern(GEM_ENTRY)(text);
  return platforms ? gems.set(PLATFORMS, platforms) : gems;
};

/**
 * Our file with the entries that theirs changed, and apart from it those that only theirs has. An entry that one side
 * removed stays: the other side may have come to need it, and the tool drops it if not.
 */
function joinEntries(pattern: RegExp, versions: Versions): { text: string; added: string } {
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map((text) => {
    const entries = new Map<string, LockEntry>();
    for (const entry of find(pattern, text)) {
      const same = entries.get(entry.key);
      entries.set(
        entry.key,
        same ? { version: `${same.version} ${entry.version}`, text: same.text + entry.text } : entry,
      );
    }
    return entries;
  });
  const written = new Set<string>();
  const text = withLf(versions.ours).replace(pattern, (entry) => {
    const [{ key }] = find(pattern, entry);
    if (written.has(key)) return '';
    written.add(key);
    return (chooseEntry(base.get(key), ours.get(key), theirs.get(key)) ?? ours.get(key))?.text ?? entry;
  });
  return { text, added: [...theirs].flatMap(([key, entry]) => (ours.has(key) ? [] : `\n${entry.text}`)).join('') };
}

/** The tools keep the line ends that they find. */
function withLineEndsOf({ ours }: Versions, text: string): string {
  return text.replaceAll('\n', LINE_END.exec(ours)?.[0] ?? '\n');
}

/** Undefined where the sides are in different versions of the format. */
export function joinYarnLocks(versions: Versions, yarnVersion?: number): string | undefined {
  // An entry is headed by all the ranges that it serves, and each side may have added some.
  const byRange = (text: string): string =>
    withLf(text).replace(/^(?:\? )?(.+@.+?)\n?:\n((?: .*\n)+)/gm, (_, ranges: string, body: string) =>
      ranges
        .split(', ')
        .map((range) => `"${range.replace(/^"|"$/g, '')}":\n${body}`)
        .join('\n'),
    );
  const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map(byRange);
  const formatOf = (text: string): string | undefined => /^__metadata:\n(?: .*\n)+/m.exec(text)?.[0];
  if (formatOf(ours) !== formatOf(theirs)) return undefined;
  const { text, added } = joinEntries(YARN_ENTRY, { base, ours, theirs });
  // Yarn 1 may leave a file that is complete as it is, however untidy. One with markers it always writes again.
  const emptyConflict = yarnVersion === 1 ? '\n<<<<<<<\n=======\n>>>>>>>\n' : '';
  return withLineEndsOf(versions, text + added + emptyConflict);
}

/** Undefined for the old formats of Cargo and Poetry, which keep each package's checksums apart from its entry. */
export function joinTomlLocks(versions: Versions): string | undefined {
  if (/^(\[metadata\.\w+\]|"checksum )/m.test(versions.ours + versions.theirs)) return undefined;
  const { text, added } = joinEntries(TOML_ENTRY, versions);
  return withLineEndsOf(versions, text + added);
}

/** Gems that only theirs has are left to Bundler, which knows the section that each belongs in. */
export function joinGemLocks(versions: Versions): string {
  // Bundler trusts a file that lists the Gemfile's dependencies, and would not check that the versions fit together.
  return withLineEndsOf(versions, joinEntries(GEM_ENTRY, versions).text.replace(/^(DEPENDENCIES\n)(?: .*\n)+/m, '$1'));
}
