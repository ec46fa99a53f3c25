/** An error, and the text of the line on which it starts. */
export interface ErrorAt {
  message: string;
  line: string;
}

const QUOTED_NAME = /(['"`‘“])[\w@.][^'"`’”]*['"`’”]/g;
const ABOUT_IMPORT = /\b(import|module|package|crate)\b/i;

/** A missing name is reported wherever it is used, and a missing dependency is one of many. */
function keysOf({ message, line }: ErrorAt): string[] {
  const unnamed = message.replace(QUOTED_NAME, '');
  const elsewhere = unnamed === message ? [] : [ABOUT_IMPORT.test(unnamed) ? unnamed : message];
  return [`${message}\n${line.trim()}`, ...elsewhere];
}

/** The errors that a file has whatever the slide. They are told by their text, since slides shift the lines. */
export class KnownErrors {
  private readonly keys = new Set<string>();

  add(error: ErrorAt): void {
    for (const key of keysOf(error)) this.keys.add(key);
  }

  has(error: ErrorAt): boolean {
    return keysOf(error).some((key) => this.keys.has(key));
  }
}
