import { BOM, LINE_END, withoutBom } from '../markers/lines';

/** How a text is saved, apart from its lines. A text too short to show a trait leaves it undefined. */
interface Format {
  bom: boolean;
  lineEnd?: string;
  finalLineEnd?: boolean;
}

interface MergedFormat extends Required<Format> {
  /** Some text has line ends of more than one kind. */
  mixed: boolean;
}

/** A text taken apart. Only a line whose end is not the merged one still carries it. */
interface Text extends Format {
  lines: string[];
}

export function linesWithEnds(text: string): string[] {
  return text.match(/[^\r\n]*(?:\r\n|\n|\r)|[^\r\n]+/g) ?? [];
}

export function endsLine(text: string): boolean {
  return text.endsWith('\n') || text.endsWith('\r');
}

/**
 * Takes the three texts apart and merges each trait of their formats by itself, so that a side which only converts
 * line ends, or adds a byte order mark or a final line end, conflicts with nothing.
 */
export function readTexts(...sources: [string, string, string]): { texts: Text[]; format: MergedFormat } {
  const bodies = sources.map(withoutBom);
  const formats = bodies.map((body, index): Format => ({
    bom: body.length < sources[index].length,
    lineEnd: LINE_END.exec(body)?.[0],
    finalLineEnd: body === '' ? undefined : endsLine(body),
  }));
  const format = {
    bom: mergeTrait(formats, 'bom') ?? false,
    lineEnd: mergeTrait(formats, 'lineEnd') ?? '\n',
    finalLineEnd: mergeTrait(formats, 'finalLineEnd') ?? true,
    mixed: bodies.some((body, index) => hasOtherLineEnd(body, formats[index].lineEnd)),
  };
  const withoutUsualEnd = (line: string): string =>
    line.replace(LINE_END, (end) => (end === format.lineEnd ? '' : end));
  const texts = bodies.map((body, index) => {
    const lines = format.mixed ? linesWithEnds(body).map(withoutUsualEnd) : body.split(formats[index].lineEnd ?? '\n');
    if (formats[index].finalLineEnd !== false && !format.mixed) lines.pop();
    return { ...formats[index], lines };
  });
  return { texts, format };
}

/** Joins runs of lines that came from `readTexts`. */
export function writeText(runs: string[][], { bom, lineEnd, finalLineEnd, mixed }: MergedFormat): string {
  const filled = runs.filter((lines) => lines.length > 0);
  const withEnd = (line: string): string => (endsLine(line) ? line : line + lineEnd);
  const text = filled.map((lines) => (mixed ? lines.map(withEnd).join('') : lines.join(lineEnd) + lineEnd)).join('');
  const last = withEnd(filled.at(-1)?.at(-1) ?? '');
  const content = last.search(LINE_END);
  // An empty last line exists only through its line end.
  const surplus = finalLineEnd || content === 0 ? 0 : last.length - content;
  return (bom ? BOM : '') + text.slice(0, text.length - surplus);
}

function mergeTrait<Trait extends keyof Format>(formats: Format[], trait: Trait): Format[Trait] {
  const [base, ours, theirs] = formats.map((format) => format[trait]);
  return ours === base ? (theirs ?? ours) : (ours ?? theirs);
}

function hasOtherLineEnd(text: string, lineEnd: string | undefined): boolean {
  if (lineEnd === '\r\n') return /\r(?!\n)|(?<!\r)\n/.test(text);
  return text.includes(lineEnd === '\r' ? '\n' : '\r');
}
