/** Something wrong with the markers at a line. The editor words the message. */
export type Problem =
  /** `expected` is the text of the marker that the block lacks. */
  | { line: number; kind: 'missing-opener' | 'missing-separator' | 'missing-closer'; expected: string }
  /** A line of a diff section starts with neither a space, `-` nor `+`. */
  | { line: number; kind: 'missing-prefix' }
  /** The text passes `limit` at this line. Conflicts from here on are not read; with too many markers, none is. */
  | { line: number; kind: 'too-many-conflicts' | 'too-many-markers'; limit: number };
