import { MAX_MARKERS } from './limits';
import { BOM, type LineSource } from './lines';
import { mayStartMarker, readMarker, type Marker } from './marker';

const CR = 13;

/** Where each line starts, and after them where one more would; and the lines that may be markers. */
function locateLines(text: string, shortest: number): { starts: Uint32Array; candidates: number[] } {
  const { length } = text;
  const candidates: number[] = [];
  let starts = new Uint32Array(16 + (length >>> 5));
  let count = 0;
  let start = text.startsWith(BOM) ? 1 : 0;
  let cr = text.indexOf('\r');
  let lf = text.indexOf('\n');
  // This loop is most of the cost of parsing, so it calls and allocates as little as it can.
  while (start <= length) {
    if (count + 2 > starts.length) {
      const larger = new Uint32Array(4 * starts.length);
      larger.set(starts);
      starts = larger;
    }
    if (start < length && mayStartMarker(text, start, shortest)) candidates.push(count);
    starts[count++] = start;
    if (lf >= 0 && lf < start) lf = text.indexOf('\n', start);
    if (cr >= 0 && cr < start) cr = text.indexOf('\r', start);
    const loneCr = cr >= 0 && (lf < 0 || cr < lf - 1);
    start = (loneCr ? cr : lf < 0 ? length : lf) + 1;
  }
  starts[count] = start;
  return { starts: starts.subarray(0, count + 1), candidates };
}

/** A text with its lines located and its marker lines picked out. Other lines are cut out only when asked for. */
export class MarkedText implements LineSource {
  readonly lineCount: number;
  /** Holds one more than `MAX_MARKERS` if the text has too many, and the rest are then not read. */
  readonly markers: Marker[] = [];
  /** The last line, not counting the empty one that follows a final line end. */
  readonly lastLine: number;
  private readonly starts: Uint32Array;

  constructor(
    private readonly text: string,
    shortest: number,
    counts: (marker: Marker) => boolean,
  ) {
    const { starts, candidates } = locateLines(text, shortest);
    this.starts = starts;
    this.lineCount = starts.length - 1;
    this.lastLine = this.lineCount - (starts[this.lineCount - 1] === text.length ? 2 : 1);
    for (const line of candidates) {
      const marker = readMarker(this.line(line), line);
      if (marker && counts(marker) && this.markers.push(marker) > MAX_MARKERS) break;
    }
  }

  line(index: number): string {
    const start = this.starts[index];
    const end = this.starts[index + 1] - 1;
    const crlf = end > start && this.text.charCodeAt(end - 1) === CR;
    return this.text.slice(start, crlf ? end - 1 : end);
  }
}
