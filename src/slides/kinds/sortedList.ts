import { isSorted, ORDERS } from '../text/entries';
import { isBlank } from '../text/shape';
import type { Kind } from './kind';
import { mergeEntries, withCommas } from './list';

/** A merged list, in the order that both sides keep. */
export const sortedList: Kind = {
  name: 'sorted',
  labels: {
    either: 'lists merged and sorted',
    ours: 'lists merged and sorted, ours wins',
    theirs: 'lists merged and sorted, theirs wins',
  },
  make(input) {
    const entries = mergeEntries(input);
    if (!entries || entries.length < 2) return undefined;
    const sides = [input.first.lines, input.second.lines].map((lines) => lines.filter((line) => !isBlank(line)));
    const order = ORDERS.find((each) => sides.every((lines) => isSorted(lines, each)));
    if (!order) return undefined;
    const sorted = entries.filter((line) => !isBlank(line)).sort(order);
    let next = 0;
    const placed = entries.map((line) => (isBlank(line) ? line : sorted[next++]));
    return withCommas(placed, input);
  },
};
