const VERSION = /\d{1,9}(?:\.\d{1,9}){1,4}(?:[-.]?(?:alpha|beta|rc|dev|pre|snapshot|a|b)(?![a-z])[-.]?\d{0,9})?/gi;
const STAGES = ['dev', 'snapshot', 'pre', 'a', 'alpha', 'b', 'beta', 'rc'];
const PARTS = 5;

export function versionsIn(line: string): string[] {
  return line.match(VERSION) ?? [];
}

/** The versions of a line at the odd places, and the text around them at the even places. */
export function splitAtVersions(line: string): string[] {
  return line.split(new RegExp(`(${VERSION.source})`, 'i'));
}

/** The line without its version numbers and the range operators before them. */
export function withoutVersions(line: string): string {
  return line.replace(VERSION, '\0').replace(/[~^<>=]{1,2} ?\0/g, '\0');
}

/** The numbers to compare in turn. A release comes after its pre-releases. */
function rank(version: string): number[] {
  const [, release, stage, serial] = /^([\d.]*\d)[-.]?([a-z]*)[-.]?(\d*)$/.exec(version.toLowerCase()) ?? [];
  const parts = release.split('.').map(Number);
  while (parts.length < PARTS) parts.push(0);
  return [...parts, stage ? STAGES.indexOf(stage) : STAGES.length, Number(serial)];
}

export function compareVersions(a: string, b: string): number {
  const other = rank(b);
  const differences = rank(a).map((part, index) => part - other[index]);
  return Math.sign(differences.find((difference) => difference !== 0) ?? 0);
}

/** Of two lines that differ only in version numbers, the one whose first differing number is higher. */
export function newerLine(a: string, b: string): string | undefined {
  if (withoutVersions(a) !== withoutVersions(b)) return undefined;
  const others = versionsIn(b);
  const orders = versionsIn(a).map((version, index) => compareVersions(version, others[index] ?? version));
  const order = orders.find((sign) => sign !== 0);
  return order === undefined ? undefined : order > 0 ? a : b;
}
