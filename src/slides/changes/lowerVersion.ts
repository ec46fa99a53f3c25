import { compareVersions, replaceVersions, versionsIn } from '../text/versions';
import type { Stages } from './holdsEdit';

/** Files in which a quoted number is a version. */
const MANIFEST = /((package|composer|bower)\.json|(cargo|pyproject)\.toml)$/i;
/** What comes before a version, and not before a time limit, an address or a date. */
const LEAD = /(version\w*\W{1,5}|\bv|[~^]|^[\s"']*[\w.[\]-]+ ?(==|>=|~=) ?|~> ?|["'][>=]= ?)$/i;
/** Three numbers, of which neither the first nor the last is a year. */
const RELEASE = /^\d{1,3}\.\d+\.\d{1,3}(?![\d.])/;
/** A heading or an item names one release among others, as in a change log or a list of versions to test. */
const LISTED = /^\s*([-#*=]|\W*v?\d)/;

function isVersion(number: string, lead: string, path = ''): boolean {
  return (
    LEAD.test(lead) ||
    (MANIFEST.test(path) && lead.endsWith('"')) ||
    (RELEASE.test(number) && /(["'>@:=]\s*|-)$/.test(lead))
  );
}

/**
 * The side's line with the higher versions that `now` has in their place, where the side only raised or added them.
 * Undefined if there are none. A side that stepped back or changed the range, as from `^1.2` to `1.2.3`, meant to.
 */
export function withHigherVersions([before, after, now]: Stages, path?: string): string[] | undefined {
  if (before.length > 1 || after.length !== 1 || now.length !== 1) return undefined;
  const [old, own, found] = [before.at(0) ?? '', after[0], now[0]].map(versionsIn);
  if (own.length !== found.length || (before.length > 0 ? old.length !== own.length : LISTED.test(after[0]))) return;
  let index = -1;
  const raised = replaceVersions(after[0], (number, lead) => {
    index++;
    const wasRaised = before.length === 0 || compareVersions(number, old[index]) > 0;
    const isPassed = wasRaised && compareVersions(found[index], number) > 0 && isVersion(number, lead, path);
    return isPassed ? found[index] : number;
  });
  // Any other edit of the line may be the reason for its version.
  const [was, is, isNow] = [before.at(0) ?? now[0], after[0], now[0]].map(withoutNumbers);
  const isSameEntry = is.replace(/[~^]/g, '') === isNow.replace(/[~^]/g, '');
  return raised !== after[0] && was === is && isSameEntry ? [raised] : undefined;
}

function withoutNumbers(line: string): string {
  return replaceVersions(line, () => '').replace(/,?\s*$/, '');
}
