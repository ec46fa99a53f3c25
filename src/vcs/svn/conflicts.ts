import { sep } from 'node:path';
import { withListFile } from '../disk';
import type { Paths } from '../paths';
import type { UnresolvedFile } from '../repository';
import type { Tool } from '../tool';
import { type Element, elements, textOf } from './xml';

/** A path in the repository at a revision. */
export interface Source {
  path: string;
  url: string;
  revision: number;
}

export interface ConflictedNode {
  name: string;
  kind: UnresolvedFile['kind'];
  /** Left by a merge, not by an update or a switch. */
  merging: boolean;
  /** The base and theirs. */
  left?: Source;
  right?: Source;
  /** The copies beside a file with a text conflict. A binary file has none of ours: it is left as it was. */
  copies?: { base?: string; ours?: string; theirs?: string };
  /** A tree conflict's incoming change: `edit`, `add`, `delete` or `replace`. */
  action?: string;
  /** Where we moved what an update has changed. */
  movedTo?: string;
  /** It has a conflict of properties, whatever else it has. */
  inProperties: boolean;
  isFolder: boolean;
  /** What the working copy has checked out, and the `<commit>` that last changed it. */
  checkedOut?: Omit<Source, 'path'>;
  lastCommit?: Element;
}

/** Subversion reads what follows a path's last `@` as a revision, and a leading dash as an option. */
export function target(name: string): string {
  return name === '.' ? name : `./${name}@`;
}

export async function conflictedNames(svn: Tool, ...limits: string[]): Promise<string[]> {
  const status = await svn.text(['status', '--xml', '--ignore-externals', ...limits]);
  return elements(status, 'entry').flatMap(({ attributes, content }) => {
    const { item, props, 'tree-conflicted': tree } = elements(content, 'wc-status')[0].attributes;
    return item === 'conflicted' || props === 'conflicted' || tree === 'true' ? (attributes.path ?? []) : [];
  });
}

/** The conflict at each path, if there is one. */
export async function findNodes(svn: Tool, paths: Paths, wanted: string[]): Promise<(ConflictedNode | undefined)[]> {
  const names = await Promise.all(wanted.map((path) => paths.nameOf(path)));
  // `svn info` fails for a file that is not versioned, where `svn status` does not.
  const conflicted = await conflictedNames(svn, ...(names.length === 1 ? ['--depth=empty', target(names[0])] : []));
  const asked = conflicted.filter((name) => names.length === 1 || names.includes(name.split(sep).join('/')));
  const nodes = await describe(svn, asked);
  return names.length === 1 ? [nodes.at(0)] : names.map((name) => nodes.find((node) => node.name === name));
}

export async function describe(svn: Tool, names: string[], depth = 'empty'): Promise<ConflictedNode[]> {
  if (names.length === 0) return [];
  const info = await withListFile(names.map(target).join('\n'), (list) =>
    svn.text(['info', '--xml', `--depth=${depth}`, `--targets=${list}`]),
  );
  return elements(info, 'entry').flatMap((entry) => readNode(entry) ?? []);
}

function readNode({ attributes, content }: Element): ConflictedNode | undefined {
  const tree = elements(content, 'tree-conflict').at(0);
  const others = elements(content, 'conflict');
  const text = others.find((conflict) => conflict.attributes.type === 'text');
  const conflict = tree ?? text ?? others.at(0);
  if (!conflict || attributes.path === undefined) return undefined;

  const isOurMove = tree?.attributes.reason === 'moved-away' && tree.attributes.action === 'edit';
  const url = textOf(content, 'url');
  const revision = Number(attributes.revision);
  const copies = text && {
    base: textOf(text.content, 'prev-base-file'),
    ours: textOf(text.content, 'prev-wc-file'),
    theirs: textOf(text.content, 'cur-base-file'),
  };
  return {
    name: attributes.path.split(sep).join('/'),
    // A conflict of properties has no class of its own.
    kind: tree ? treeKind(tree) : !copies ? 'tree' : copies.ours ? 'text' : 'binary',
    merging: conflict.attributes.operation === 'merge',
    left: readSource(conflict, 'source-left'),
    right: readSource(conflict, 'source-right'),
    copies,
    action: tree?.attributes.action,
    movedTo: isOurMove ? textOf(content, 'moved-to')?.split(sep).join('/') : undefined,
    inProperties: others.some((other) => other.attributes.type === 'property'),
    isFolder: attributes.kind === 'dir',
    checkedOut: url !== undefined && revision > 0 ? { url, revision } : undefined,
    lastCommit: elements(content, 'commit').at(0),
  };
}

function treeKind({ attributes: { action, reason = '' } }: Element): UnresolvedFile['kind'] {
  const gone = ['delete', 'missing'].includes(reason);
  if (action === 'delete' && gone) return 'deleted-by-both';
  if (action === 'delete' && reason === 'edit') return 'deleted-by-theirs';
  return action === 'edit' && gone ? 'deleted-by-ours' : 'tree';
}

function readSource(conflict: Element, side: string): Source | undefined {
  const version = elements(conflict.content, 'version').find(({ attributes }) => attributes.side === side);
  if (!version) return undefined;
  const { 'path-in-repos': path = '', 'repos-url': root, revision } = version.attributes;
  return { path, url: `${root}/${path.split('/').map(encodeURIComponent).join('/')}`, revision: Number(revision) };
}

/** Whether reading it needs no server. */
export function isLocal(url: string): boolean {
  return url.startsWith('file:///');
}
