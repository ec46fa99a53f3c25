/** Works the value out when it is first asked for. */
export function lazy<T>(compute: () => T): () => T {
  let value: T | undefined;
  return () => (value ??= compute());
}

const MAX_REMEMBERED_CHARACTERS = 200_000;

/** Remembers the answers for the latest words or lines. A conflict's candidates are mostly made of the same ones. */
export function memoize<T>(answer: (text: string) => T): (text: string) => T {
  const known = new Map<string, T>();
  let characters = 0;
  return (text) => {
    const old = known.get(text);
    if (old !== undefined || known.has(text)) return old as T;
    characters += text.length;
    if (characters > MAX_REMEMBERED_CHARACTERS) {
      known.clear();
      characters = text.length;
    }
    const fresh = answer(text);
    known.set(text, fresh);
    return fresh;
  };
}
