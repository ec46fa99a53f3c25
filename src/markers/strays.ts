import { FAMILIES } from './blocks';
import type { Block, Family } from './dialects/family';
import type { LineSource } from './lines';
import { USUAL_SIZE, type Marker } from './marker';
import type { Problem } from './problem';

/** Labels that show a closing marker is not quoted mail: a hash, a remote branch, or a tool's fixed words. */
const TOOL_LABEL =
  /^([0-9a-f]{7,64}( \(|\.\.\.|$)|(origin|upstream|refs)\/|Stashed changes$|merge rev\b|\.(merge-right\.)?r\d|[Cc]onflict \d+ of \d+ ends$|END MERGE CONFLICT|MERGE-SOURCE$)/;

/** Takes the markers outside all conflicts in order, and tells a broken conflict from a heading or quoted mail. */
export class Strays {
  /** The markers of blocks that were reported at their opener. */
  private readonly reported = new Set<Marker>();
  /** For each family and key that has had an inner marker since its last closer: whether that was reported. */
  private readonly pending = new Map<string, boolean>();

  constructor(
    private readonly text: LineSource,
    private readonly shortest: number,
  ) {}

  excuse({ inner, closer }: Block): void {
    for (const marker of inner) this.reported.add(marker);
    if (closer) this.reported.add(closer);
  }

  judge(marker: Marker): Problem | undefined {
    if (this.reported.has(marker) || !('<>^'.includes(marker.sign) || dividesSides(marker))) return undefined;
    const family = FAMILIES.filter((candidate, at) => this.lacksOpener(marker, candidate, `${at} `)).at(0);
    return family && { line: marker.line, kind: 'missing-opener', expected: family.opener(marker.size) };
  }

  private lacksOpener(marker: Marker, family: Family, prefix: string): boolean {
    const place = family.place(marker, this.shortest);
    if (place !== 'inner' && place !== 'closer') return false;
    const key = prefix + family.key(marker);
    const reported = this.pending.get(key);
    if (place === 'closer') {
      if (!TOOL_LABEL.test(marker.label) && (reported === undefined || !this.looksLikeCloser(marker))) return false;
      this.pending.delete(key);
      return !reported;
    }
    if (reported) return false;
    // Nothing but a conflict has a labelled row of bars.
    const certain = marker.sign === '|' && marker.size === USUAL_SIZE && !marker.label.endsWith('|');
    this.pending.set(key, certain);
    return certain;
  }

  private looksLikeCloser({ sign, size, label, line }: Marker): boolean {
    if (sign !== '>') return size <= USUAL_SIZE;
    if (label === '' && size > USUAL_SIZE) return false;
    const quoted = (at: number): boolean => at >= 0 && at < this.text.lineCount && this.text.line(at).startsWith('>');
    return !quoted(line - 1) && !quoted(line + 1) && !isProse(label);
  }
}

function dividesSides({ sign, label }: Marker): boolean {
  return label === '' ? '=%*'.includes(sign) : '=%+|'.includes(sign) && !label.endsWith('==');
}

/** A closer's label is a name of one or two words, or holds a hash, a revision or a count. */
function isProse(label: string): boolean {
  return label.split(' ', 3).length > 2 && !/\d/.test(label);
}
