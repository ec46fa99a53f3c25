import { withoutBom } from '../../markers/lines';

/** The versions that a lock file holds of each package, sorted. */
export type Packages = Map<string, string[]>;
export type PackageReader = (text: string) => Packages;

/** The versions that went and those that came, each as a text such as `1.2.0, 2.0.1`. Those that stayed are in neither. */
export interface PackageChange {
  name: string;
  from?: string;
  to?: string;
}

function collect(entries: string[][]): Packages {
  const versions = new Map<string, Set<string>>();
  for (const [name, version] of entries) versions.set(name, (versions.get(name) ?? new Set<string>()).add(version));
  return new Map([...versions].map(([name, all]) => [name, [...all].sort()]));
}

/** For a format in which a pattern finds each package's name, and then its version. */
export function byPattern(pattern: RegExp): PackageReader {
  return (text) => collect([...text.replaceAll('\r\n', '\n').matchAll(pattern)].map((match) => match.slice(1)));
}

interface NpmEntry {
  version?: string;
  resolved?: string;
  dependencies?: Record<string, NpmEntry>;
  packages?: Record<string, NpmEntry>;
}

/** Throws a `SyntaxError` for text that is not JSON. */
export function npmPackages(text: string): Packages {
  const lock = JSON.parse(withoutBom(text) || '{}') as NpmEntry;
  // Before version 2 of the format, packages are nested as they are on disk.
  const nested = ({ dependencies = {} }: NpmEntry): string[][] =>
    Object.entries(dependencies).flatMap(([name, entry]) => [[name, entry.version ?? ''], ...nested(entry)]);
  const { packages } = lock;
  if (!packages) return collect(nested(lock));
  // A link has no version, but names the entry of its folder.
  const versionOf = ({ version, resolved = '' }: NpmEntry): string =>
    version ?? packages[resolved]?.version ?? resolved;
  const installed = Object.entries(packages).filter(([path]) => path.includes('node_modules/'));
  return collect(installed.map(([path, entry]) => [path.replace(/.*node_modules\//, ''), versionOf(entry)]));
}

/** Throws a `SyntaxError` for text that is not JSON. */
export function composerPackages(text: string): Packages {
  type Entry = { name: string; version: string };
  const lock = JSON.parse(withoutBom(text) || '{}') as Partial<Record<string, Entry[]>>;
  return collect(
    [...(lock.packages ?? []), ...(lock['packages-dev'] ?? [])].map(({ name, version }) => [name, version]),
  );
}

function onlyIn(packages: Packages, others: Packages, name: string): string | undefined {
  const versions = (packages.get(name) ?? []).filter((version) => !others.get(name)?.includes(version));
  return versions.length > 0 ? versions.join(', ') : undefined;
}

/** By name. Undefined if one of the texts cannot be read. */
export function packageChanges(read: PackageReader, before: string, after: string): PackageChange[] | undefined {
  try {
    const [old, now] = [read(before), read(after)];
    return [...new Set([...old.keys(), ...now.keys()])]
      .sort()
      .map((name) => ({ name, from: onlyIn(old, now, name), to: onlyIn(now, old, name) }))
      .filter(({ from, to }) => from !== to);
  } catch {
    return undefined;
  }
}
