import type { Side } from '../../markers/conflict';
import { withoutBom } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';

/** The versions that a lock file holds of each package, sorted. */
export type Packages = Map<string, string[]>;
export type PackageReader = (text: string) => Packages;

/** The versions that went and those that came, each as a text such as `1.2.0, 2.0.1`. Those that stayed are in neither. */
export interface PackageChange {
  name: string;
  from?: string;
  to?: string;
}

/** How the formats name the commit of a package that comes from a git repository. */
const COMMIT =
  /(?:(?:\bgit[+:]|\.git\b|git = ).*#(?:commit=)?|codeload.*\/|revision: |resolved_reference = ")([\da-f]{7})[\da-f]{33}/;

/** A package from git can move on without a new version number, so the commit in its entry counts: `1.0.0#5d41402`. */
export function withCommit(version: string, entry = ''): string {
  const commit = COMMIT.exec(entry)?.[1];
  return commit && !version.includes(commit) ? `${version}#${commit}` : version;
}

const NUMERIC = new Intl.Collator('en', { numeric: true });

/** A release comes after its pre-releases. Commits have no order. */
export function isNewer(version: string, other: string): boolean {
  const [a, b] = [version, other].map((whole) => {
    const [, release, stage] = /^v?((?:\.?\d)*)[-.]?([^#+]*)/.exec(whole) as RegExpExecArray;
    return { release, stage: /^(post|$)/.test(stage) ? `z${stage}` : stage };
  });
  return (NUMERIC.compare(a.release, b.release) || NUMERIC.compare(a.stage, b.stage)) > 0;
}

export function collect(entries: string[][]): Packages {
  const versions = new Map<string, Set<string>>();
  for (const [name, version] of entries) versions.set(name, (versions.get(name) ?? new Set<string>()).add(version));
  return new Map([...versions].map(([name, all]) => [name, [...all].sort()]));
}

/** Throws a `SyntaxError` for text that is not JSON. */
export function composerPackages(text: string): Packages {
  type Entry = { name: string; version: string } & Partial<Record<'source' | 'dist', { reference?: string }>>;
  const lock = JSON.parse(withoutBom(text) || '{}') as Partial<Record<string, Entry[]>>;
  return collect(
    [...(lock.packages ?? []), ...(lock['packages-dev'] ?? [])].map(({ name, version, source, dist }) => {
      const commit = /^dev-|-dev$/.test(version) && (source ?? dist)?.reference?.slice(0, 7);
      return [name, commit ? `${version}#${commit}` : version];
    }),
  );
}

function onlyIn(packages: Packages, others: Packages, name: string): string[] {
  return (packages.get(name) ?? []).filter((version) => !others.get(name)?.includes(version));
}

function tryToRead(read: PackageReader, texts: string[]): Packages[] | undefined {
  try {
    return texts.map(read);
  } catch {
    return undefined;
  }
}

/** By name. Undefined if one of the texts cannot be read. */
export function packageChanges(read: PackageReader, before: string, after: string): PackageChange[] | undefined {
  const [old, now] = tryToRead(read, [before, after]) ?? [];
  if (!old) return undefined;
  const listed = (versions: string[]): string | undefined => versions.join(', ') || undefined;
  return [...new Set([...old.keys(), ...now.keys()])]
    .sort()
    .map((name) => ({ name, from: listed(onlyIn(old, now, name)), to: listed(onlyIn(now, old, name)) }))
    .filter(({ from, to }) => from !== to);
}

/**
 * The versions to which a side took a package, and which `result` lacks. One that has given way to a newer version is
 * not lost, and neither is one whose package is no longer needed.
 */
export function lostUpgrades(read: PackageReader, versions: Versions, side: Side, result: string): PackageChange[] {
  const [base, own, now] = tryToRead(read, [versions.base, versions[side], result]) ?? [];
  return [...(own?.keys() ?? [])].flatMap((name) => {
    const [replaced, instead] = [onlyIn(base, own, name), onlyIn(now, own, name)];
    const lost = onlyIn(own, base, name).filter((version) => {
      if (replaced.length === 0 || instead.length === 0 || now.get(name)?.includes(version)) return false;
      // Of several other versions, the newest counts. The side may also have gone back on purpose.
      const isBack = instead.every((other) => replaced.includes(other));
      return isBack || instead.every((other) => isNewer(version, other));
    });
    return lost.length > 0 ? [{ name, from: lost.join(', '), to: instead.join(', ') }] : [];
  });
}
