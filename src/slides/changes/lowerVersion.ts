import { hasComma, withoutComma } from '../text/entries';
import { linesByEntry } from '../text/headings';
import { compareVersions, splitAtVersions } from '../text/versions';

/** What comes before a version, and not before a time limit or a ratio. */
const LEADS = [
  /((?<!con|in|re)version\w*\W{1,5}|\brev: |\bv)$/i,
  // A range: `"^1.2"`, `"~> 1.2"`, `">= 1.2"`, `flask==1.2`.
  /(["'@=:] ?[~^]|~> ?|["'][>=]= ?|^[\s"']*[\w.[\]-]+[=>~]=)$/,
  /^(go |FROM \S+:)$/,
];
/** Three numbers: not four as in an address, and with no year or leading zero as in a date. */
const RELEASE = /^(?!.*\b0\d)\d{1,3}\.\d+\.\d{1,3}(?!\.?\d)/;
const MAX_LEAD = 300;
const UPPER_BOUND = /(<=?|!=) ?$/;
/** A new heading or item names one release among others, as in a change log or a list of versions to test. */
const LISTED = /^\s*([-#*=]|\W*v?\d|[A-Z][a-z]+ )/;

function isVersion(number: string, lead: string, path = ''): boolean {
  if (lead.length > MAX_LEAD || UPPER_BOUND.test(lead)) return false;
  const isValue = /(^|["'>@:=[-]|\s\s)\s*$/.test(lead);
  const isCrate = path.endsWith('Cargo.toml') && lead.endsWith('"');
  return LEADS.some((pattern) => pattern.test(lead)) || isCrate || (RELEASE.test(number) && isValue);
}

/**
 * Whether a side did nothing to a line but raise versions, or add it, and `now` has them at least as high. A side that
 * stepped back, changed the range as from `^1.2` to `1.2.3`, or wrote a reason beside the number, meant that number.
 */
function isOvertaken(before: string | undefined, after: string, now: string, path?: string): boolean {
  const [old, own, found] = [before ?? now, after, now].map((line) => splitAtVersions(withoutComma(line)));
  if (before === undefined ? LISTED.test(after) : hasComma(after) && !hasComma(before) && !hasComma(now)) return false;
  if (old.length !== own.length || found.length < own.length) return false;
  const withoutRange = (text: string): string => text.replace(/[~^]$/, '').replaceAll("'", '"');
  let isLower = false;
  for (let at = 0; at < own.length; at += 2) {
    if (own[at] !== old[at]) return false;
    const number = own.at(at + 1);
    if (number === undefined || (before !== undefined && number === old[at + 1])) continue;
    if (before !== undefined && compareVersions(number, old[at + 1]) <= 0) return false;
    if (withoutRange(own[at]) !== withoutRange(found[at]) || !isVersion(number, own[at], path)) return false;
    if (compareVersions(found[at + 1], number) < 0) return false;
    isLower ||= compareVersions(found[at + 1], number) > 0;
  }
  return isLower;
}

/** The indexes of the side's lines that the text has with a higher version. Lines are matched by the entry they name. */
export function overtakenLines(base: string[], side: string[], text: string[], path?: string): Set<number> {
  if (!side.some((line) => /\d\.\d/.test(line))) return new Set();
  const [inBase, inSide, inText] = [base, side, text].map((lines) => linesByEntry(lines, []));
  const overtaken = new Set<number>();
  for (const [entry, indexes] of inSide) {
    const [old, found] = [inBase.get(entry), inText.get(entry)];
    if (found?.length !== indexes.length || (old && old.length !== indexes.length)) continue;
    indexes.forEach((index, nth) => {
      if (isOvertaken(old && base[old[nth]], side[index], text[found[nth]], path)) overtaken.add(index);
    });
  }
  return overtaken;
}
