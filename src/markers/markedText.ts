import { MAX_MARKERS } from './limits';
import type { LineSource } from './lines';
import { mayStartMarker, readMarker, type Marker } from './marker';

const BOM = 0xfeff;
const CR = 13;

/** A text with its lines located and its marker lines picked out. Other lines are cut out only when asked for. */
export class MarkedText implements LineSource {
  lineCount = 0;
  /** Holds one more than `MAX_MARKERS` if the text has too many, and the text is then read no further. */
  readonly markers: Marker[] = [];
  /** The last line, not counting the empty one that follows a final line end. */
  readonly lastLine: number;
  private starts = new Uint32Array(16);

  constructor(
    private readonly text: string,
    shortest: number,
    counts: (marker: Marker) => boolean,
  ) {
    const find = (end: string, from: number): number => {
      const at = text.indexOf(end, from);
      return at < 0 ? text.length : at;
    };
    let start = text.charCodeAt(0) === BOM ? 1 : 0;
    let cr = -1;
    let lf = -1;
    while (start <= text.length && this.markers.length <= MAX_MARKERS) {
      if (cr < start) cr = find('\r', start);
      if (lf < start) lf = find('\n', start);
      const end = Math.min(cr, lf);
      if (mayStartMarker(text, start, shortest)) {
        const marker = readMarker(text.slice(start, end), this.lineCount);
        if (marker && counts(marker)) this.markers.push(marker);
      }
      this.addLine(start);
      start = lf === end + 1 && lf < text.length ? end + 2 : end + 1;
    }
    this.starts[this.lineCount] = start;
    this.lastLine = this.lineCount - (this.starts[this.lineCount - 1] === text.length ? 2 : 1);
  }

  line(index: number): string {
    const start = this.starts[index];
    const end = this.starts[index + 1] - 1;
    const crlf = end > start && this.text.charCodeAt(end - 1) === CR;
    return this.text.slice(start, crlf ? end - 1 : end);
  }

  private addLine(start: number): void {
    if (this.lineCount + 2 > this.starts.length) {
      const larger = new Uint32Array(this.starts.length * 4);
      larger.set(this.starts);
      this.starts = larger;
    }
    this.starts[this.lineCount++] = start;
  }
}
