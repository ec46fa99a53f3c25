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

const PLAIN = "abcdefghijklmnopqrstuvwxyz1234567890`-=[]\\;',./";
const SHIFTED = 'ABCDEFGHIJKLMNOPQRSTUVWXYZ!@#$%^&*()~_+{}|:"<>?';

/** What each key types on a US keyboard. A binding is not told the character, and one that comes late must be typed. */
const CHARACTERS = {
  ...Object.fromEntries(
    [...PLAIN].flatMap((key, index) => [
      [key, key],
      [`shift+${key}`, SHIFTED[index]],
    ]),
  ),
  ...Object.fromEntries([...'0123456789'].map((digit) => [`numpad${digit}`, digit])),
  ...{ numpad_add: '+', numpad_subtract: '-', numpad_multiply: '*', numpad_divide: '/', numpad_decimal: '.' },
  ...{ space: ' ', 'shift+space': ' ', '[IntlBackslash]': '<', 'shift+[IntlBackslash]': '>' },
};

/** The other keys that edit. src/editor/lock/lateKeys.ts says what each does. */
const EDITING = `delete shift+delete shift+insert shift+backspace shift+enter alt+backspace
  alt+up alt+down shift+alt+up shift+alt+down ctrl+x ctrl+v ctrl+shift+v ctrl+y ctrl+shift+z ctrl+enter
  ctrl+shift+enter ctrl+shift+k ctrl+/ ctrl+[ ctrl+] ctrl+backspace ctrl+delete`.split(/\s+/);

// In the conditions, $ stands for the extension's prefix.
// The window learns of a lock a round trip late. It knows the file at once, and Alt+M sets `locking` in the window itself.
const IN_LOCK = '$locked && editorTextFocus && resource in $lockedFiles && !suggestWidgetVisible';
const BETWEEN_LOCKS = '$locking && (editorTextFocus || !inputFocus && !inQuickOpen && !inQuickInput)';
const LOCKED = `config.$keys.enabled && (${IN_LOCK} || ${BETWEEN_LOCKS}) && !(vim.mode =~ /InProgress/)`;
const MAY_HAVE_CONFLICTS = 'editorTextFocus && resource not in $cleanFiles || $merging || $stackHasConflicts';
const OFFERED =
  '$finishOffered && (editorTextFocus || !inputFocus && !listFocus && !notificationFocus && editorAreaFocus) && !suggestWidgetVisible';

function bind(key, command, args, when, mac = key.includes('ctrl+') ? key.replace('ctrl+', 'cmd+') : undefined) {
  const binding = { key, mac, command, args, when };
  return JSON.parse(JSON.stringify(binding).replace(/\$(?=\w)/g, 'conflictSlides.'));
}

const argsOf = (key, content) => ({ content, key: CHARACTERS[key] ?? key });
const unused = [...Object.keys(CHARACTERS), ...EDITING].filter((key) => !COMMANDS.some(([used]) => used === key));
const holdAndLock = [
  { command: '_setContext', args: ['$locking', true] },
  { command: '$pressKey', args: { run: 'lock' } },
];

// Of two extensions' bindings for a key, the one later in its own list wins. The Vim extensions bind Escape, Tab,
// Backspace and the arrows among their first 16, so the unused keys go first here.
export const keybindings = [
  bind('alt+m', '$lock', undefined, MAY_HAVE_CONFLICTS, 'ctrl+m'),
  bind(
    'alt+m',
    'runCommands',
    { commands: holdAndLock },
    `(${MAY_HAVE_CONFLICTS} || !$ready) && !terminalFocus`,
    'ctrl+m',
  ),
  bind('shift+alt+m', '$lockPrevious', { restore: true }, '$hasConflicts && editorTextFocus', 'shift+ctrl+m'),
  ...unused.map((key) => bind(key, '$pressKey', argsOf(key), LOCKED)),
  bind('enter', '$finishMerge', argsOf('enter'), OFFERED),
  bind('space', '$advance', argsOf('space'), OFFERED),
  bind('escape', '$quit', argsOf('escape'), OFFERED),
  ...COMMANDS.map(([key, name, content]) => bind(key, `$${name}`, argsOf(key, content), LOCKED)),
  // Until the extension has started, only calls of one and the same command keep their order.
  ...COMMANDS.map(([key, run, content]) =>
    bind(key, '$pressKey', { run, ...argsOf(key, content) }, `!$ready && ${LOCKED}`),
  ),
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
