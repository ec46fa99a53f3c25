/** An element of Subversion's `--xml` output, which never nests one in another of its name. */
export interface Element {
  attributes: Partial<Record<string, string>>;
  /** Still escaped. */
  content: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function unescape(text: string): string {
  return text.replace(/&(#?)(\w+);/g, (_, numeric, name: string) =>
    numeric ? String.fromCodePoint(Number(name)) : ENTITIES[name],
  );
}

export function elements(xml: string, name: string): Element[] {
  const pattern = new RegExp(`<${name}((?:\\s+[\\w-]+="[^"]*")*)\\s*(?:/>|>([^]*?)</${name}>)`, 'g');
  return Array.from(xml.matchAll(pattern), ([, attributes, content = '']) => ({
    attributes: Object.fromEntries(
      Array.from(attributes.matchAll(/([\w-]+)="([^"]*)"/g), ([, key, value]) => [key, unescape(value)]),
    ),
    content,
  }));
}

/** The text of the first element of a name. */
export function textOf(xml: string, name: string): string | undefined {
  const element = elements(xml, name).at(0);
  return element && unescape(element.content);
}
