import type { MarkedText } from '../markedText';
import { spell, USUAL_SIZE, type Marker } from '../marker';
import type { ClosedBlock } from './family';

// Mercurial, Subversion, diff3, RCS and Breezy write the next marker straight after a last line that has no line end.
// Their markers are always of the usual width.

export function mayBeGlued({ opener, closer }: ClosedBlock, text: MarkedText): boolean {
  return closer.line === text.lastLine && opener.size === USUAL_SIZE;
}

/** The marker that ends a line after some content. The content may end in the marker's own sign, as `</p>` does. */
export function gluedMarker(text: MarkedText, line: number, sign: string, labelled: boolean): Marker | undefined {
  const content = text.line(line);
  const run = spell(sign, USUAL_SIZE);
  const column = labelled ? content.lastIndexOf(`${run} `) : content.endsWith(run) ? content.length - USUAL_SIZE : -1;
  return column > 0
    ? { line, sign, size: USUAL_SIZE, label: content.slice(column + USUAL_SIZE + 1), column }
    : undefined;
}

export function gluedMarkers(block: ClosedBlock, text: MarkedText, sign: string, labelled: boolean): Marker[] {
  const markers: Marker[] = [];
  for (let line = block.opener.line + 1; line < block.closer.line; line++) {
    const marker = gluedMarker(text, line, sign, labelled);
    if (marker) markers.push(marker);
  }
  return markers;
}

export function isGlued(marker: Marker): boolean {
  return marker.column !== undefined;
}

/** The last character of the content that a marker is glued to. */
export function characterBefore(marker: Marker, text: MarkedText): string {
  return text.line(marker.line).charAt((marker.column ?? 0) - 1);
}
