// JSON that is written back as it was read. `JSON.parse` would turn 1.0 into 1, round long integers, undo escapes and
// move keys such as "10" to the front, and so change lines that neither side touched.
import { BOM, LINE_END, withoutBom } from '../markers/lines';

/** A string here is the spelling of a scalar, quotes included. */
export type Json = JsonObject | Json[] | string;
export type JsonObject = Map<string, Json>;

export interface JsonLayout {
  bom: boolean;
  /** Empty where the whole text is one line. */
  lineEnd: string;
  indent: string;
  colon: string;
  /** What follows the last brace. */
  ending: string;
  /** Letters beyond ASCII are written as escapes. */
  escapes: boolean;
}

const MAX_DEPTH = 500;

/** Throws a `SyntaxError` that names what is wrong. */
export function parseJson(source: string): Json {
  const text = withoutBom(source);
  JSON.parse(text);
  const tokens = /["{}[\]]|[^\s,:"{}[\]]+/g;
  const quoteOrEscape = /"|\\./g;
  const next = (): string => {
    const { 0: token, index } = tokens.exec(text) as RegExpExecArray;
    if (token !== '"') return token;
    // One pattern for the whole string would overflow the stack on an output of many megabytes.
    quoteOrEscape.lastIndex = index + 1;
    while (quoteOrEscape.exec(text)?.[0] !== '"');
    return text.slice(index, (tokens.lastIndex = quoteOrEscape.lastIndex));
  };
  const read = (first: string, depth: number): Json => {
    if (depth > MAX_DEPTH) throw new SyntaxError(`It is nested more than ${MAX_DEPTH} levels deep`);
    if (first === '[') {
      const items: Json[] = [];
      for (let token = next(); token !== ']'; token = next()) items.push(read(token, depth + 1));
      return items;
    }
    if (first !== '{') return first;
    const object: JsonObject = new Map();
    for (let key = next(); key !== '}'; key = next()) object.set(JSON.parse(key) as string, read(next(), depth + 1));
    return object;
  };
  return read(next(), 0);
}

export function layoutOf(text: string): JsonLayout {
  const body = text.trimEnd();
  return {
    bom: text.startsWith(BOM),
    lineEnd: LINE_END.exec(body)?.[0] ?? '',
    indent: /[\r\n]+([ \t]*)/.exec(body)?.[1] ?? '',
    colon: /"( *: *)/.exec(body)?.[1] ?? ': ',
    ending: text.slice(body.length),
    escapes: /\\u(?!00[0-7])[\da-f]{4}/i.test(body) && !/[\u0080-\uffff]/.test(withoutBom(body)),
  };
}

export function printJson(json: Json, { bom, lineEnd, indent, colon, ending, escapes }: JsonLayout): string {
  const comma = !lineEnd && colon.endsWith(' ') ? ', ' : ',';
  const print = (value: Json, margin: string): string => {
    if (typeof value === 'string') return value;
    const inner = margin + indent;
    const [open, close] = Array.isArray(value) ? '[]' : '{}';
    const items = Array.isArray(value)
      ? value.map((item) => print(item, inner))
      : [...value].map(([key, item]) => JSON.stringify(key) + colon + print(item, inner));
    return items.length === 0 ? open + close : open + inner + items.join(comma + inner) + margin + close;
  };
  const text = print(json, lineEnd);
  const escape = (letter: string): string => `\\u${letter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return (bom ? BOM : '') + (escapes ? text.replace(/[\u0080-\uffff]/g, escape) : text) + ending;
}

export function stringIn(json: Json | undefined): string | undefined {
  return typeof json === 'string' && json.startsWith('"') ? (JSON.parse(json) as string) : undefined;
}

export function objectIn(json: Json | undefined): JsonObject {
  return json instanceof Map ? json : new Map<string, Json>();
}

/** Whether the values are equal, however they are spelled and their keys ordered. */
export function sameJson(a: Json | undefined, b: Json | undefined): boolean {
  if (a === b) return true;
  if (typeof a === 'string') return typeof b === 'string' && JSON.parse(a) === JSON.parse(b);
  if (Array.isArray(a)) return Array.isArray(b) && a.length === b.length && a.every((it, at) => sameJson(it, b[at]));
  if (!a || !(b instanceof Map)) return false;
  return a.size === b.size && [...a].every(([key, value]) => sameJson(value, b.get(key)));
}

export function isSorted(keys: string[]): boolean {
  return keys.every((key, index) => index === 0 || keys[index - 1] < key);
}

/** Sets a key, or with undefined removes it. Keys that are sorted, as Jupyter writes them, stay so. */
export function setKey(object: JsonObject, key: string, value: Json | undefined): void {
  if (value === undefined) return void object.delete(key);
  const keys = object.has(key) ? [] : [...object.keys()];
  object.set(key, value);
  if (!isSorted(keys)) return;
  for (const later of keys.filter((other) => other > key)) {
    const moved = object.get(later) as Json;
    object.delete(later);
    object.set(later, moved);
  }
}
