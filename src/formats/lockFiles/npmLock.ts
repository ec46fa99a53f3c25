import { withoutBom } from '../../markers/lines';
import type { Versions } from '../../merge/analysis';
import { layoutOf, parseJson, printJson } from '../json';
import { chooseEntry } from './entries';
import { collect, withCommit, type Packages } from './packages';

/** A lock file, or one package in it. Version 1 of the format nests `dependencies`, 3 lists `packages`, and 2 has both. */
interface NpmEntry {
  version?: string;
  resolved?: string;
  dependencies?: NpmList;
  packages?: NpmList;
}
type NpmList = Record<string, NpmEntry>;

const read = (text: string): NpmEntry => (JSON.parse(withoutBom(text) || '{}') as NpmEntry | null) ?? {};
const versionOf = ({ version = '', resolved }: NpmEntry): string => withCommit(version, resolved);

/** The packages by their paths, in any version of the format. */
function byPath({ packages, dependencies = {} }: NpmEntry, folder = ''): [string, NpmEntry][] {
  if (packages) return Object.entries(packages);
  return Object.entries(dependencies).flatMap(([name, entry]) => {
    const path = `${folder}node_modules/${name}`;
    return [[path, entry], ...byPath(entry, `${path}/`)];
  });
}

/** Throws a `SyntaxError` for text that is not JSON. */
export function npmPackages(text: string): Packages {
  const lock = read(text);
  const installed = byPath(lock).filter(([path]) => path.includes('node_modules/'));
  return collect(
    installed.map(([path, entry]) => {
      // A link has no version, but names the entry of its folder.
      const linked = entry.version ? entry : lock.packages?.[entry.resolved ?? ''];
      return [path.replace(/.*node_modules\//, ''), (linked && versionOf(linked)) || (entry.resolved ?? '')];
    }),
  );
}

function joinLists(lists: (NpmList | undefined)[], isNested: boolean): NpmList {
  const keys = new Set(lists.slice(1).flatMap((list) => Object.keys(list ?? {})));
  const joined = [...keys].flatMap((key): [string, NpmEntry][] => {
    const entries = lists.map((list) => list?.[key]);
    const chosen = chooseEntry(
      ...entries.map((entry) => entry && { entry, version: versionOf(entry), text: JSON.stringify(entry) }),
    )?.entry;
    if (!chosen) return [];
    const inner = entries.map((entry) => entry?.dependencies);
    return [[key, isNested && inner.some(Boolean) ? { ...chosen, dependencies: joinLists(inner, true) } : chosen]];
  });
  return Object.fromEntries(joined);
}

/**
 * Both sides' packages in one file without markers. npm reads markers, but crashes if both sides removed the same
 * package, and starts from nothing if the text without either side is not JSON. Undefined if a version is not JSON, or
 * if one side has version 1 of the format and the other version 3.
 */
export function joinNpmLocks(versions: Versions): string | undefined {
  try {
    const [base, ours, theirs] = [versions.base, versions.ours, versions.theirs].map(read);
    const list = (['packages', 'dependencies'] as const).find((name) => ours[name] && theirs[name]);
    if (!list) return undefined;
    const old = list === 'packages' ? Object.fromEntries(byPath(base)) : base.dependencies;
    // npm reads `packages` where there are any, and writes the other list from that.
    const joined = {
      ...ours,
      packages: undefined,
      [list]: joinLists([old, ours[list], theirs[list]], list !== 'packages'),
    };
    return printJson(parseJson(JSON.stringify(joined)), layoutOf(versions.ours));
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}
