// Tells white space that is only layout from white space that has meaning. There is no parser: in doubt it has meaning.
import { characterCount, countLineEnds, type LineSource, readLines } from '../../markers/lines';
import { hasWords } from '../../merge/words';
import { lazy } from '../once';
import { indentOf, isBlank } from '../text/shape';
import { tokensOf } from '../text/tokens';

/** What is known of the place where some lines stand. */
export interface Surroundings {
  path?: string;
  /** Worked out only when a verdict depends on white space. */
  context: () => Context;
}

/** Where white space has meaning in a family of languages. Inside a literal it always has. */
interface Syntax {
  /** A pattern for strings and the like. One that is not closed runs to the end of the text, or of its line. */
  literals: string;
  indentation?: boolean;
  /** `a=b` is not `a = b`. How wide the gap is does not matter. */
  gaps?: boolean;
  /** Whether the line break between two trimmed lines could as well be a space. */
  wraps?: (upper: string, lower: string) => boolean;
  /** A blank line ends a paragraph, and two spaces at the end of a line break it. */
  paragraphs?: boolean;
}

interface Context {
  syntax: Syntax;
  /** The line before, or all lines back to the start of a string or comment that is still open. */
  above: string[];
}

const LINES_TO_GUESS_FROM = 40;
const MAX_LINES_ABOVE = 2000;
const MAX_LINE_LENGTH = 1000;

const MARKER = /^([<|=>])\1{6}/;
/** The end of the whole text, where `$` would be that of a line. */
const END = '(?![^])';
const between = (open: string, close = open): string => String.raw`${open}(?:\\[^]|[^])*?(?:${close}|${END})`;
const QUOTES = String.raw`"(?:\\[^]|[^"\\\n])*"?|'(?:\\[^]|[^'\\\n])*'?`;
const HERE_DOCUMENT = String.raw`<<(?:<? ?|[-~] ?)['"\\]?(?<word>(?<!<< )[A-Za-z_]\w*|[A-Z]+(?=$| *[>|]))[^]*?(?:\n\s*\k<word>\b|${END})`;
const REGULAR_EXPRESSION = String.raw`/(?<=(?:^|[=(,:~!&|?]|return|when) */)[^/*\n].*/`;
const RAW_STRINGS = [between('R"\\w*\\(', '\\)\\w*"'), between('r#+"', '"#'), between('@"', '"(?!")')].join('|');
const STRINGS = [between('"""'), between("'''"), between('`'), RAW_STRINGS, HERE_DOCUMENT, REGULAR_EXPRESSION, QUOTES];
const CODE = STRINGS.join('|');
/** In these languages any string may go on for several lines. */
const SCRIPT = `${between('"')}|${between("(?<![\\w&<])'(?![a-z]+[ ,>])", "'")}|${CODE}`;
const YAML_BLOCK = String.raw`^(?<indent> *)(?:\S.* )?[|>][-+\d]*\n(?:\k<indent> .*\n| *\n)*`;
const COMMENTS = String.raw`(?<comment>(?<!\S)//.*|(?<!\S)/\*[^]*?(?:\*/|${END})|(?<!\S)#.*)`;

const insideBrackets = (upper: string, lower: string): boolean => /[,([{]$/.test(upper) || /^[)\]}]/.test(lower);
const betweenStatements = (upper: string, lower: string): boolean =>
  !/\b(return|throw|yield)$/.test(upper) &&
  (/([,;([{}=&|?:.]|=>| \+|^@\w+)$/.test(upper) || /^[)\]{}.&|?:]/.test(lower));
const inParagraph = (upper: string, lower: string): boolean => /^[^#|]/.test(upper) && /^\p{L}/u.test(lower);

const BRACES: Syntax = { literals: CODE, wraps: betweenStatements };
const INDENTED: Syntax = { literals: CODE, indentation: true, wraps: insideBrackets };
const STRICT: Syntax = { literals: `${YAML_BLOCK}|${CODE}`, indentation: true, gaps: true };
const MARKUP = [between('<(?:pre|textarea)\\b', '</(?:pre|textarea)>'), between('<!\\[CDATA', ']]>'), CODE].join('|');
const FENCES = [between('```'), between('~~~'), '`.*`'].join('|');

/** By the end of a file's name. */
const SYNTAXES: [RegExp, Syntax][] = [
  [/\.([ch](c|h|pp|xx)?|cs|java|kts?|groovy|gradle|go|dart|[cm]?[jt]s|json[c5]?|proto|toml)$/, BRACES],
  [/\.(rs|php)$/, { ...BRACES, literals: SCRIPT }],
  [/\.pyi?$/, INDENTED],
  [/\.([jt]sx|s?css|less|swift)$/, { ...BRACES, gaps: true }],
  [/\.(html?|xml|svg|vue|\w+proj|props|targets)$/, { literals: MARKUP, gaps: true }],
  [/(\.(rb|gemspec|rake|pl)|gemfile|rakefile)$/, { literals: SCRIPT, gaps: true, wraps: insideBrackets }],
  [/(\.(ba|z)?sh|dockerfile)$/, { literals: SCRIPT, gaps: true }],
  [/\.(ya?ml|coffee|sass|hs|fs|nim|ini|cfg)$/, STRICT],
  [/\.(mdx?|markdown|rst|r?doc|adoc|tex)$/, { ...STRICT, literals: FENCES, wraps: inParagraph, paragraphs: true }],
  [/(makefile(\.\w+)?|\.(mk|mak|[ct]sv|diff|patch|snap|golden|properties|pug|jade|haml|slim))$/, { literals: '[^]+' }],
];

/** Where the file's name does not tell, the text has to show that it is code. */
function syntaxOf(path: string | undefined, text: string): Syntax {
  const named = SYNTAXES.find(([name]) => name.test(path?.toLowerCase() ?? ''));
  if (named) return named[1];
  if (/^\s*(def|class|if|for|while|with|try)\b.*:$/m.test(text)) return INDENTED;
  if (/;$|\) ?\{$/m.test(text)) return BRACES;
  return /\w\(/.test(text) ? INDENTED : STRICT;
}

/** The text again, with `"` for each character of a literal and `#` for each of a comment. */
function rolesOf(lines: string[], { literals, paragraphs }: Syntax): string {
  const pattern = new RegExp(paragraphs ? literals : `${COMMENTS}|${literals}`, 'gm');
  return `${lines.join('\n')}\n`.replace(pattern, (found, ...rest) =>
    ((rest.at(-1) as { comment?: string } | undefined)?.comment ? '#' : '"').repeat(found.length),
  );
}

/** For each text, a line that is in no string. A review asks about one place after another, and goes on from there. */
const lastOutside = new WeakMap<LineSource, number>();

/** `start` is the first of the lines in `text`. The text is copied at once, since an editor's may change. */
export function surroundingsOf(text: LineSource, start: number, path?: string): Surroundings {
  const from = Math.max(start - MAX_LINES_ABOVE, 0);
  const copy = readLines(text, from, start + LINES_TO_GUESS_FROM);
  const read = (first: number, end: number): string[] =>
    copy
      .slice(Math.max(first - from, 0), end - from)
      .map((line) => (MARKER.test(line) || line.length > MAX_LINE_LENGTH ? '' : line));
  const context = lazy((): Context => {
    const syntax = syntaxOf(path, read(start - LINES_TO_GUESS_FROM, Infinity).join('\n'));
    const outside = lastOutside.get(text) ?? 0;
    const lines = read(outside < start ? outside : 0, start);
    // Inside a literal or a comment the line ends are masked too, so the last one that is left is outside them.
    const roles = rolesOf(lines, syntax).slice(0, -1);
    const above = lines.slice(countLineEnds(lines.join('\n').slice(0, roles.lastIndexOf('\n') + 1)));
    lastOutside.set(text, start - above.length);
    return { syntax, above };
  });
  return { path, context };
}

/** Whether closing the gap would make a prefixed string or another operator, as in `f "a"` and `a - -b`. */
function keepsApart(left: string, right: string): boolean {
  return (hasWords(left) && /^["'`]/.test(right)) || /^([-+*/&|<>=!?:])(\1|[=>])$/.test(left + right);
}

/**
 * Makes the function that splits any of `lines` into words, marks and the white space that has meaning. Two texts that
 * give the same tokens differ only in layout.
 */
export function layoutReader(lines: string[], { context }: Surroundings): (some: string[]) => string[] {
  const { syntax, above } = context();
  const { indentation, gaps, wraps, paragraphs } = syntax;
  const roles = rolesOf([...above, ...lines], syntax);
  const tokensByLine = new Map<string, string[]>();
  let at = characterCount(above);
  /** The line that this one may continue. Nothing continues a line that ends in a comment. */
  const continued = (line = ''): string => (roles[at - 2] === '#' ? '' : line);
  let upper = continued(above.at(-1));
  for (const line of lines) {
    const tokens: string[] = [];
    const inLiteral = roles[at - 1] === '"';
    const isIndented = paragraphs && /^\s/.test(line);
    const isWrapped = upper !== '' && !isIndented && !line.startsWith('#') && wraps?.(upper.trim(), line.trim());
    if (inLiteral || (isBlank(line) && paragraphs && /^[^#]/.test(upper))) tokens.push('\n');
    else if (!isBlank(line) && !isWrapped) tokens.push(`\n${indentation ? indentOf(line) : ''}`);
    else if (!isBlank(line) && gaps) tokens.push(' ');
    tokensOf([line]).forEach((token, index, all) => {
      const [left = '', right] = [all[index - 1], all[index + 1]];
      if (!isBlank(token) || (roles[at] === '"' && token !== '\n')) tokens.push(token);
      else if (left && right === '\n') {
        if (left === '\\' || (indentation && gaps && token.length > 1)) tokens.push(token);
      } else if (left && right && (gaps || roles[at] === '#' || keepsApart(left, right))) tokens.push(' ');
      at += token.length;
    });
    // Of two equal lines, the one in which more has meaning stands for both.
    if (tokens.length >= (tokensByLine.get(line)?.length ?? 0)) tokensByLine.set(line, tokens);
    if (!isBlank(line) || paragraphs) upper = continued(line);
  }
  return (some) => some.flatMap((line) => tokensByLine.get(line) ?? tokensOf([line]));
}
