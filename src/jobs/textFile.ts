// Text files without an editor, and so without a setting that names their encoding.
import { isUtf8 } from 'node:buffer';
import { BOM, type LineRange, withoutBom } from '../markers/lines';

type Encoding = 'UTF-8' | 'UTF-16LE' | 'UTF-16BE' | 'Windows 1252';

/** Where Windows 1252 differs from Latin 1: the bytes 0x80 to 0x9f. Node 20's `TextDecoder` gets these wrong. */
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';
const LINE_WITH_END = /([^\r\n]*)(\r\n|\n|\r)|[^\r\n]+/g;

interface Line {
  text: string;
  /** Without the line end. */
  bytes: Buffer;
  end: string;
  encoding: Encoding;
}

/** By the byte-order mark, or else by how a line feed is stored. */
function utf16Order(bytes: Buffer): 'UTF-16LE' | 'UTF-16BE' | undefined {
  if (bytes.length % 2 === 1 || bytes.length === 0) return undefined;
  if (bytes.readUInt16LE() === 0xfeff) return 'UTF-16LE';
  if (bytes.readUInt16BE() === 0xfeff) return 'UTF-16BE';
  const lineFeed = bytes.indexOf('\n');
  if (lineFeed < 0 || bytes[lineFeed ^ 1] !== 0) return undefined;
  return lineFeed % 2 === 0 ? 'UTF-16LE' : 'UTF-16BE';
}

function decode(bytes: Buffer, encoding: Encoding): string {
  if (encoding === 'UTF-8') return bytes.toString();
  if (encoding === 'Windows 1252')
    return bytes.toString('latin1').replace(/[\x80-\x9f]/g, (byte) => WINDOWS_1252[byte.charCodeAt(0) - 0x80]);
  return (encoding === 'UTF-16BE' ? Buffer.from(bytes).swap16() : bytes).toString('utf16le');
}

function encode(text: string, encoding: Encoding): Buffer {
  if (encoding === 'UTF-8') return Buffer.from(text);
  if (encoding === 'UTF-16LE') return Buffer.from(text, 'utf16le');
  if (encoding === 'UTF-16BE') return Buffer.from(text, 'utf16le').swap16();
  const bytes = [...text].map((character) => {
    const code = WINDOWS_1252.includes(character) ? 0x80 + WINDOWS_1252.indexOf(character) : character.charCodeAt(0);
    if (code <= 0xff) return code;
    throw new Error(
      `The file is not UTF-8, and Windows 1252 has no "${character}". Give the text in the file's own encoding.`,
    );
  });
  return Buffer.from(bytes);
}

/** Each line is taken on its own, so that one stray byte does not change how the others read. */
function readLines(bytes: Buffer): Line[] {
  const utf16 = utf16Order(bytes);
  return Array.from((utf16 ? decode(bytes, utf16) : bytes.toString('latin1')).matchAll(LINE_WITH_END), (match) => {
    const [whole, content = whole, end = ''] = match;
    const stored = utf16 ? encode(content, utf16) : Buffer.from(content, 'latin1');
    const encoding = utf16 ?? (isUtf8(stored) ? 'UTF-8' : 'Windows 1252');
    return { text: decode(stored, encoding), bytes: stored, end, encoding };
  });
}

/** Without a byte-order mark. Bytes that are neither UTF-8 nor UTF-16 are read as Windows 1252, which loses none. */
export function decodeText(content: Uint8Array): string {
  const bytes = Buffer.from(content.buffer, content.byteOffset, content.length);
  const encoding = utf16Order(bytes) ?? (isUtf8(bytes) ? 'UTF-8' : undefined);
  const lines = encoding ? [decode(bytes, encoding)] : readLines(bytes).map(({ text, end }) => text + end);
  return withoutBom(lines.join(''));
}

/** A file in any code page is taken for Windows 1252, and whoever reads or writes its text should know. */
export function encodingNotes(bytes: Buffer): string[] {
  const isGuess = !utf16Order(bytes) && !isUtf8(bytes);
  return isGuess ? ['Lines that are not UTF-8 are taken for Windows 1252, and keep their bytes.'] : [];
}

function commonest<Value>(values: Value[]): Value | undefined {
  const counts = new Map<Value, number>();
  for (const value of values) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort(([, a], [, b]) => b - a).at(0)?.[0];
}

/**
 * Replaces lines of a file by a text with LF line ends, and keeps every other byte. A new line that is one of the
 * `sources`, the likeliest first, keeps its bytes and its line end. Any other is written as most of the file is.
 */
export function replaceLines(bytes: Buffer, place: LineRange, text: string, sources: LineRange[]): Buffer {
  const lines = readLines(bytes);
  const known = sources.flatMap(({ start, end }) => lines.slice(start, end));
  const telling = lines.filter((line) => line.bytes.length !== line.text.length || line.encoding !== 'UTF-8');
  const encoding = commonest(telling.map((line) => line.encoding)) ?? 'UTF-8';
  const usualEnd = commonest((known.length > 0 ? known : lines).map(({ end }) => end).filter(Boolean)) ?? '\n';

  const byText = new Map<string, Line[]>();
  for (const line of known) byText.set(line.text, []);
  for (const line of known.toReversed()) byText.get(line.text)?.push(line);
  const written = Array.from(text.matchAll(LINE_WITH_END), ([whole, content = whole, end]) => {
    const source = byText.get(content)?.pop();
    return { bytes: source?.bytes ?? encode(content, encoding), end: end ? source?.end || usualEnd : '' };
  });
  const losesMark = place.start === 0 && lines[0].text.startsWith(BOM) && !text.startsWith(BOM);
  const mark = losesMark ? [{ bytes: encode(BOM, lines[0].encoding), end: '' }] : [];
  const result = [mark, lines.slice(0, place.start), written, lines.slice(place.end)].flat();
  return Buffer.concat(result.flatMap((line) => [line.bytes, encode(line.end, encoding)]));
}
