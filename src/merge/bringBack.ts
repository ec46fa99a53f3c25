import { lineAfter } from '../markers/conflict';
import type { LineSource } from '../markers/lines';
import type { Outline } from './outline';
import { Projection } from './projection';
import { divideResult, type Resolution } from './resolutions';

/** The resolved conflict at a working line, and the working lines that stand for it. */
export function findResolved(
  outline: Outline,
  line: number,
  text: LineSource,
  markerSize?: number,
): Resolution | undefined {
  const projection = new Projection(text, 'ours', markerSize);
  if (projection.blocks.some(({ conflict }) => conflict.startLine <= line && line < lineAfter(conflict)))
    return undefined;
  const cursor = projection.fromWorking(line);
  const { resolutions } = divideResult(outline, projection.lines);
  const found =
    resolutions.find(({ range }) => range.start <= cursor && cursor < range.end) ??
    // No cursor can be inside a resolution of no lines, so the lines above and below it count.
    resolutions.find(({ range }) => range.start === range.end && range.start === cursor) ??
    resolutions.find(({ range }) => range.start === range.end && range.start === cursor + 1);
  if (!found) return undefined;

  const { start, end } = found.range;
  const hasMarkers = projection.blocks.some(({ range }) =>
    range.start === range.end || start === end
      ? range.start <= end && start <= range.end
      : range.start < end && start < range.end,
  );
  const shift = line - cursor;
  return hasMarkers ? undefined : { sections: found.sections, range: { start: start + shift, end: end + shift } };
}
