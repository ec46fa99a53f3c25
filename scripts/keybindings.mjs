// The key bindings, each condition said once. Run this file to write them into package.json; a test holds the two equal.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { root } from './lib/project.mjs';

/** The keys of a lock: the key, its command, and the content that it shows. */
const COMMANDS = [
  ['space', 'advance'],
  ...['tab', 'right', 'n'].map((key) => [key, 'nextSlide']),
  ...['shift+tab', 'left', 'p'].map((key) => [key, 'previousSlide']),
  ['enter', 'acceptAndNext'],
  ['e', 'accept'],
  ['backspace', 'skip'],
  ...['q', 'escape'].map((key) => [key, 'quit']),
  ...['u', 'ctrl+z'].map((key) => [key, 'stepBack']),
  ['o', 'show', 'ours'],
  ['t', 'show', 'theirs'],
  ['b', 'show', 'base'],
  ['a', 'show', 'ours theirs'],
  ['shift+a', 'show', 'theirs ours'],
  ['x', 'show', 'none'],
  ['s', 'show', 'suggested'],
  ['shift+o', 'append', 'ours'],
  ['shift+t', 'append', 'theirs'],
  ['shift+b', 'append', 'base'],
  ['l', 'pickLines'],
  ['d', 'compare'],
  ['shift+d', 'compareChanges'],
  ['i', 'info'],
  ['m', 'askModel'],
  ['w', 'toggleSlidesView'],
  ['g', 'goToMoved'],
  ['f', 'show', 'forward'],
  ['r', 'show', 'reverse'],
  ['shift+f', 'show', 'forward-nobase'],
  ['shift+r', 'show', 'reverse-nobase'],
  ['v', 'flash'],
  ['shift+v', 'select'],
  ...[...'123456789'].map((digit) => [digit, 'show', `side${digit}`]),
  ['shift+/', 'help'],
];

/** These hand the keyboard back. They do so in the window itself, so that the very next key is typed. */
const RELEASING = ['accept', 'quit'];
/** These only show or ask something, so the next key may overtake them. */
const IN_ANY_ORDER = 'pickLines compare compareChanges info askModel toggleSlidesView goToMoved flash select help';

// Stray characters need no binding: src/editor/lock/typing.ts takes them back. These are kept out instead.
/** Letters, which would open a list of suggestions, and what a Vim extension would take for an edit. */
const IGNORED_CHARACTERS = 'c j k y z shift+c shift+j shift+p shift+s shift+x';
/** Commands whose edits cannot be told from another extension's. */
const IGNORED_COMMANDS = `delete shift+delete shift+insert shift+backspace alt+up alt+down shift+alt+up shift+alt+down
  ctrl+x ctrl+v ctrl+shift+v ctrl+y ctrl+shift+z ctrl+enter ctrl+shift+enter ctrl+shift+k ctrl+/ ctrl+[ ctrl+]
  ctrl+backspace ctrl+delete`;
const IGNORED_ON_MAC = 'ctrl+k ctrl+d ctrl+h ctrl+t ctrl+o ctrl+j ctrl+backspace alt+backspace alt+delete';

// In the conditions, $ stands for the extension's prefix.
// The window learns of a lock a round trip late. It knows the file at once, and sets `locking` and `released` itself.
const IN_LOCK = '$locked && editorTextFocus && resource in $lockedFiles && !suggestWidgetVisible';
const BETWEEN_LOCKS = '$locking && (editorTextFocus || !inputFocus && !inQuickOpen && !inQuickInput)';
const LOCKED = `config.$keys.enabled && !$released && (${IN_LOCK} || ${BETWEEN_LOCKS}) && !(vim.mode =~ /InProgress/)`;
const MAY_HAVE_CONFLICTS =
  'editorTextFocus && resource not in $cleanFiles || $hasConflicts || $merging || $stackHasConflicts';
const CAN_LOCK = `(${MAY_HAVE_CONFLICTS} || !$ready && !$dormant) && !terminalFocus`;
const IN_EDITOR_AREA = '!inputFocus && (notebookEditorFocused || editorAreaFocus && !listFocus && !notificationFocus)';
const OFFERED = `$finishOffered && !$released && (editorTextFocus || ${IN_EDITOR_AREA}) && !suggestWidgetVisible`;
// On macOS, Shift+Ctrl+M is VS Code's key for leaving the editor by Tab.
const LEAVES_TAB_FOCUS_KEY = '(!isMac || $locked && !accessibilityModeEnabled && !editorTabMovesFocus)';

function bind(key, command, args, when, mac = key.includes('ctrl+') ? key.replace('ctrl+', 'cmd+') : undefined) {
  const binding = { key, mac, command, args, when };
  return JSON.parse(JSON.stringify(binding).replace(/\$(?=\w)/g, 'conflictSlides.'));
}

const words = (text) => text.split(/\s+/);
const set = (name, value) => ({ command: '_setContext', args: [name, value] });
const press = (args) => ({ command: '$pressKey', args });
const HOLD_AND_LOCK = [set('$locking', true), set('$released', false), press({ run: 'lock', holds: true })];

/** The bindings of one key. Of those whose condition holds, the last wins. */
function bindLocked([key, run, content]) {
  const plain = bind(key, `$${run}`, { content, key }, LOCKED);
  if (RELEASING.includes(run)) {
    const commands = [set('$released', true), press({ run, key, releases: true })];
    return [plain, bind(key, 'runCommands', { commands }, `editorTextFocus && ${LOCKED}`)];
  }
  if (words(IN_ANY_ORDER).includes(run)) return [plain];
  // Until the extension has started, only calls of one and the same command keep their order.
  return [plain, bind(key, '$pressKey', { run, content, key }, `!$ready && ${LOCKED}`)];
}

const ignore = (key, when = LOCKED, mac = undefined) => bind(key, '$pressKey', { key }, when, mac);
const isCharacter = ([key]) => /^(shift\+)?.$/.test(key);

// Of two extensions' bindings for a key, the one later in its own list wins. The Vim extensions bind no characters,
// so those go first here, and put every other key past the end of their lists.
export const keybindings = [
  ...words(IGNORED_CHARACTERS).map((key) => ignore(key)),
  ...COMMANDS.filter(isCharacter).flatMap(bindLocked),
  ...words(IGNORED_COMMANDS).map((key) => ignore(key)),
  ...words(IGNORED_ON_MAC).map((key) => ignore(key, `isMac && ${LOCKED}`, key)),
  bind('enter', '$finishMerge', { key: 'enter' }, OFFERED),
  bind('space', '$advance', { key: 'space' }, OFFERED),
  bind('escape', '$quit', { key: 'escape' }, OFFERED),
  ...COMMANDS.filter((row) => !isCharacter(row)).flatMap(bindLocked),
  // A terminal lets only listed commands pass, so there Alt+M is the plain command.
  bind('alt+m', '$lock', undefined, MAY_HAVE_CONFLICTS, 'ctrl+m'),
  bind('alt+m', 'runCommands', { commands: HOLD_AND_LOCK }, CAN_LOCK, 'ctrl+m'),
  bind(
    'alt+m',
    'runCommands',
    { commands: ['workbench.action.focusActiveEditorGroup', ...HOLD_AND_LOCK] },
    `inputFocus && !editorTextFocus && ${CAN_LOCK}`,
    'ctrl+m',
  ),
  bind(
    'shift+alt+m',
    '$lockPrevious',
    { restore: true },
    `$hasConflicts && editorTextFocus && ${LEAVES_TAB_FOCUS_KEY}`,
    'shift+ctrl+m',
  ),
  bind('shift+alt+m', '$secondLook', undefined, '$hasSecondLook && !$hasConflicts && !terminalFocus'),
];

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const path = join(root, 'package.json');
  const rows = keybindings.map((binding) => `      ${JSON.stringify(binding, null, 1).replace(/\n */g, ' ')}`);
  const block = `"keybindings": [\n${rows.join(',\n')}\n    ]`;
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(/"keybindings": \[\n.*?\n {4}\]/s, () => block),
  );
}
