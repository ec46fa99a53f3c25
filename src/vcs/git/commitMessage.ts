// Git opens an editor on the message of the commit at which it stopped, and then strips every line that starts with
// `#`. Continue answers that one editor, and spares the message's own lines, such as the subject "#12 Fix".
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { ifPresent } from '../disk';
import type { OperationStep } from '../steps';
import type { Checkout } from './checkout';
import { gitStep, scriptStep } from './discards';
import type { Progress } from './operation';

/**
 * Runs git with `EDITOR` as its editor, and with settings for one commit only: the editor deletes their file. Without
 * `commit.status`, git adds no comments of its own to the prepared message.
 */
const RUN = String.raw`
export CONFLICT_SLIDES_ONCE="$(git rev-parse --absolute-git-dir)/conflict-slides-settings"
export CONFLICT_SLIDES_USERS_EDITOR="$(git var GIT_EDITOR || echo false)"
trap 'rm -f "$CONFLICT_SLIDES_ONCE"' EXIT
printf '[commit]\nstatus = false\n%s\n' "$CONFLICT_SLIDES_SETTING" >"$CONFLICT_SLIDES_ONCE"
GIT_EDITOR='sh -c "$CONFLICT_SLIDES_EDITOR" sh' git -c include.path="$CONFLICT_SLIDES_ONCE" "$@"`;

/** Prints its second file without comments, except those that stand in its first file at the given line numbers. */
const WITHOUT_COMMENTS = String.raw`
{ line = $0; sub(/[ \t\r]+$/, "", line) }
FILENAME == ARGV[1] { if (index(" " ENVIRON["CONFLICT_SLIDES_OWN_LINES"] " ", " " FNR " ")) own[line]++; next }
index($0, ENVIRON["CONFLICT_SLIDES_COMMENT"]) != 1 || own[line]-- > 0 { print; next }
/ -+ >8 -+$/ { exit }`;

/** The first message loses its comments, a hook's included. Every later one goes to the user's editor. */
const EDITOR = String.raw`
if test -f "$CONFLICT_SLIDES_ONCE"; then
  rm "$CONFLICT_SLIDES_ONCE"
  message=$(LC_ALL=C awk '${WITHOUT_COMMENTS}' "$CONFLICT_SLIDES_PREPARED" "$1") || exit
  printf '%s\n' "$message" | git stripspace >"$1"
  test -n "$CONFLICT_SLIDES_ASKS" || exit 0
fi
eval "$CONFLICT_SLIDES_USERS_EDITOR" '"$1"'`;

/** Commits what is staged and goes on. `args` is the command that the user would type. */
export async function committing(checkout: Checkout, progress: Progress, args: string[]): Promise<OperationStep> {
  const { git, gitFolder } = checkout;
  const { command, rebase, sequence } = progress;
  const prepared = join(gitFolder, rebase ? 'rebase-merge/message' : command === 'squash' ? 'SQUASH_MSG' : 'MERGE_MSG');
  const [message = '', commented, settings] = await Promise.all([
    // Latin-1 keeps the bytes of a message in any encoding apart.
    ifPresent(readFile(prepared, 'latin1')),
    git.text(['stripspace', '--comment-lines'], { input: '\n' }),
    git.text(['config', '--get-regexp', String.raw`^(commit\.cleanup|core\.comment(char|string))$`], { emptyCode: 1 }),
  ]);
  const comment = commented.trimEnd();
  const own = await ownComments(checkout, progress, message, Buffer.from(comment).toString('latin1'));
  const cleanup = Array.from(settings.matchAll(/^commit\.cleanup (.*)/gm)).at(-1)?.[1] ?? 'default';
  const strips = cleanup === 'default' || cleanup === 'strip';
  // `git revert --reference` leaves the title for the user to write.
  const asks = !!(rebase ?? sequence)?.editsThis || (command === 'revert' && message.includes('*** SAY WHY'));

  if (own.length === 0 && asks) return gitStep(git, ...args);
  const needsNoScript = own.length === 0 && strips && !/ auto$/im.test(settings) && !(rebase ?? sequence)?.editsLater;
  if (needsNoScript) return { ...gitStep(git, ...args), env: { GIT_EDITOR: 'true' } };

  // `git cherry-pick --continue` runs `git commit`, but may tell it to strip. So may `git revert --continue`.
  const isPick = command === 'cherry-pick' || command === 'revert';
  const rest = isPick && sequence && sequence.later.length > 0 ? ` && git ${args.join(' ')}` : '';
  const step = scriptStep(git, 'keeping-message', RUN + rest, isPick ? ['commit'] : args);
  // A rebase also uses the setting for its later commits, whose messages it takes verbatim by default.
  const keeping = rebase && cleanup === 'default' && !rebase.signsOff ? 'verbatim' : 'whitespace';
  const env = {
    CONFLICT_SLIDES_EDITOR: EDITOR,
    CONFLICT_SLIDES_SETTING: strips && own.length > 0 ? `cleanup = ${keeping}` : '',
    CONFLICT_SLIDES_PREPARED: own.length > 0 ? prepared : '/dev/null',
    CONFLICT_SLIDES_OWN_LINES: own.join(' '),
    CONFLICT_SLIDES_COMMENT: comment,
    CONFLICT_SLIDES_ASKS: asks ? 'yes' : '',
  };
  return { ...step, env: { ...step.env, ...env } };
}

/** The numbers, from 1, of the lines of the prepared message that look like comments and that a person wrote. */
async function ownComments(
  { git }: Checkout,
  { command, incoming, rebase }: Progress,
  message: string,
  comment: string,
): Promise<number[]> {
  const linesOf = (text: string): string[] => text.split('\n').map((line) => line.replace(/[ \t\r]+$/, ''));
  const lines = linesOf(message);
  let written: string[] = [];
  if (command === 'merge') written = writtenForMerge(lines, comment);
  const sources = rebase?.messagesFrom ?? (command === 'cherry-pick' && incoming ? [incoming.id] : []);
  if (sources.length > 0) {
    const messages = await git.run(['show', '--no-patch', '--no-show-signature', '--format=%B', ...sources, '--']);
    written = linesOf(messages.toString('latin1'));
  }
  return lines.flatMap((line, index) => {
    const at = line.startsWith(comment) ? written.indexOf(line) : -1;
    if (at >= 0) written.splice(at, 1);
    return at < 0 ? [] : index + 1;
  });
}

/** No commit holds a merge's message yet. Git adds to it the conflicts, its authors, and a merged tag's signature. */
function writtenForMerge(lines: string[], comment: string): string[] {
  const textOf = (line: string): string => (line.startsWith(comment) ? line.slice(comment.length) : 'not a comment');
  const cut = lines.findIndex((line) => /^ -+ >8 -+$/.test(textOf(line)));
  const end = cut >= 0 ? cut : lines.findLastIndex((line) => textOf(line) === ' Conflicts:');
  const added = /^Merge .*\btags? '/.test(lines[0]) ? /^(\s|$)/ : /^ (By|Via) /;
  return lines.slice(0, end < 0 ? undefined : end).filter((line) => !added.test(textOf(line)));
}
