import { BOM, LINE_END, withoutBom } from '../markers/lines';

const AFTER_LINE_END = /(?<=\n|\r(?!\n))/;

/** How a text is saved, apart from its lines. A text too short to show a trait leaves it undefined. */
interface Layout {
  bom: boolean;
  lineEnd?: string;
  finalLineEnd?: boolean;
}

interface MergedLayout extends Required<Layout> {
  /** Some text has line ends of more than one kind. */
  mixed: boolean;
}

/** A text taken apart. Only a line whose end is not the merged one still carries it. */
interface Text extends Layout {
  lines: string[];
}

export function endsLine(text: string): boolean {
  return text.endsWith('\n') || text.endsWith('\r');
}

/**
 * Takes the three texts apart and merges each trait of their layouts by itself, so that a side which only converts
 * line ends, or adds a byte order mark or a final line end, conflicts with nothing.
 */
export function readTexts(...sources: [string, string, string]): { texts: Text[]; layout: MergedLayout } {
  const bodies = sources.map(withoutBom);
  const layouts = bodies.map((body, index): Layout => ({
    bom: body.length < sources[index].length,
    lineEnd: LINE_END.exec(body)?.[0],
    finalLineEnd: body === '' ? undefined : endsLine(body),
  }));
  const layout = {
    bom: mergeTrait(layouts, 'bom') ?? false,
    lineEnd: mergeTrait(layouts, 'lineEnd') ?? '\n',
    finalLineEnd: mergeTrait(layouts, 'finalLineEnd') ?? true,
    mixed: bodies.some((body, index) => hasOtherLineEnd(body, layouts[index].lineEnd)),
  };
  const texts = bodies.map((body, index) => {
    const lines = layout.mixed ? splitMixed(body, layout.lineEnd) : body.split(layouts[index].lineEnd ?? '\n');
    if (layouts[index].finalLineEnd !== false && !layout.mixed) lines.pop();
    return { ...layouts[index], lines };
  });
  return { texts, layout };
}

/** Joins runs of lines that came from `readTexts`. */
export function writeText(runs: string[][], { bom, lineEnd, finalLineEnd, mixed }: MergedLayout): string {
  const filled = runs.filter((lines) => lines.length > 0);
  const withEnd = (line: string): string => (endsLine(line) ? line : line + lineEnd);
  const text = filled.map((lines) => (mixed ? lines.map(withEnd).join('') : lines.join(lineEnd) + lineEnd)).join('');
  const last = withEnd(filled.at(-1)?.at(-1) ?? '');
  const content = last.search(LINE_END);
  // An empty last line exists only through its line end.
  const surplus = finalLineEnd || content === 0 ? 0 : last.length - content;
  return (bom ? BOM : '') + text.slice(0, text.length - surplus);
}

function mergeTrait<Trait extends keyof Layout>(layouts: Layout[], trait: Trait): Layout[Trait] {
  const [base, ours, theirs] = layouts.map((layout) => layout[trait]);
  return ours === base ? (theirs ?? ours) : (ours ?? theirs);
}

function hasOtherLineEnd(text: string, lineEnd: string | undefined): boolean {
  if (lineEnd === '\r\n') return /\r(?!\n)|(?<!\r)\n/.test(text);
  return text.includes(lineEnd === '\r' ? '\n' : '\r');
}

function splitMixed(text: string, lineEnd: string): string[] {
  if (text === '') return [];
  return text.split(AFTER_LINE_END).map((line) => {
    const end = LINE_END.exec(line);
    return end?.[0] === lineEnd ? line.slice(0, end.index) : line;
  });
}
