import type { Labels } from '../markers/conflict';
import { operationFromJujutsuLabels } from './jj/labels';
import type { Operation } from './repository';

interface Pattern extends Pick<Operation, 'kind' | 'own'> {
  /** The first group of each, if there is one, names the side. */
  ours: RegExp;
  theirs: RegExp;
  base?: RegExp;
}

/** Git adds `:path` after a rename, and Mercurial's detailed markers add `: hash - user: subject`. */
function fixed(text: string): RegExp {
  return new RegExp(`^(?:${text})(?::\\s+([0-9a-f]{12})\\b|:|$)`);
}

const HEAD = /^(HEAD)(?::|$)/;
const ANY = /^/;

/** The first that fits decides. */
const PATTERNS: Pattern[] = [
  // git
  {
    ours: fixed('Updated upstream|Version stash was based on'),
    theirs: fixed('Stashed changes'),
    kind: 'stash',
    own: 'theirs',
  },
  { ours: HEAD, theirs: /^parent of ([0-9a-f]{4,64})(?: \(|\.\.\. )/, kind: 'revert' },
  // A rebase picks commits and labels them just as cherry-pick does, so whose work they are stays open.
  { ours: HEAD, theirs: /^([0-9a-f]{4,64})(?: \(|\.\.\. )/, kind: 'cherry-pick' },
  { ours: HEAD, base: /^constructed (?:merge base|fake ancestor)/, theirs: ANY, kind: 'cherry-pick' },
  // `rebase --apply` labels theirs with a subject, and one of a single word looks like a branch.
  { ours: HEAD, theirs: /^([^\s:]+)(?::\S|$)/, kind: 'merge' },

  // Mercurial and Sapling
  { ours: fixed('working copy'), theirs: fixed('merge rev'), kind: 'merge', own: 'ours' },
  { ours: fixed('working copy'), theirs: fixed('destination'), kind: 'update', own: 'ours' },
  { ours: fixed('dest'), theirs: fixed('source'), kind: 'rebase', own: 'theirs' },
  {
    ours: fixed('dest \\(rebasing onto\\)'),
    theirs: fixed('source \\(being rebased\\)'),
    kind: 'rebase',
    own: 'theirs',
  },
  { ours: fixed('already edited'), theirs: fixed('current change'), kind: 'rebase' },
  { ours: fixed('local'), theirs: fixed('graft'), kind: 'graft' },
  { ours: fixed('working-copy'), theirs: fixed('shelved change|shelve'), kind: 'stash', own: 'theirs' },

  // Subversion, which may add the file's extension
  { ours: /^\.mine(?:\.|$)/, theirs: /^\.(r\d+)(?:\.|$)/, kind: 'update', own: 'ours' },
  { ours: /^\.working(?:\.|$)/, theirs: /^\.merge-right\.(r\d+)(?:\.|$)/, kind: 'merge', own: 'ours' },

  // git checkout --merge, which carries uncommitted changes to another branch
  { ours: /^([^\s:]+)(?::|$)/, theirs: /^local(?::\S|$)/, kind: 'update', own: 'theirs' },
];

/** What the labels of a conflict's markers say of the operation that wrote them. */
export function operationFromLabels(labels: Labels): Operation | undefined {
  for (const { kind, own, ...pattern } of PATTERNS) {
    const ours = pattern.ours.exec(labels.ours ?? '');
    const theirs = pattern.theirs.exec(labels.theirs ?? '');
    if (!ours || !theirs || pattern.base?.test(labels.base ?? '') === false) continue;
    const names = { ...(ours[1] && { ours: ours[1] }), ...(theirs[1] && { theirs: theirs[1] }) };
    return { kind, names, ...(own && { own }) };
  }
  return operationFromJujutsuLabels(labels);
}
