/**
 * A run of changed tokens can often stand in several places, as when a paragraph is added among paragraphs. Git's
 * choice decides where its conflicts begin and end, so this makes the same one: join runs that can meet, then put
 * each at the lowest place where it faces a change in the other sequence, or failing that the lowest of all.
 */
export function shiftChanges(tokens: readonly string[], changed: Uint8Array, otherChanged: Uint8Array): void {
  const facesChange = changedGaps(otherChanged);
  let gap = 0;
  for (let start = 0; start < tokens.length; start++, gap++) {
    if (!changed[start]) continue;
    let end = start;
    while (end < tokens.length && changed[end]) end++;

    const up = (): void => {
      changed[--start] = 1;
      changed[--end] = 0;
      gap--;
      while (start > 0 && changed[start - 1]) start--;
    };
    let size: number;
    let facingEnd: number | undefined;
    do {
      size = end - start;
      while (start > 0 && tokens[start - 1] === tokens[end - 1]) up();
      facingEnd = facesChange[gap] ? end : undefined;
      while (end < tokens.length && tokens[start] === tokens[end]) {
        changed[start++] = 0;
        changed[end++] = 1;
        while (end < tokens.length && changed[end]) end++;
        if (facesChange[++gap]) facingEnd = end;
      }
    } while (size !== end - start);
    while (facingEnd !== undefined && end > facingEnd) up();
    start = end;
  }
}

/** Gap n lies after n unchanged tokens, and so is the same place in both sequences. */
function changedGaps(changed: Uint8Array): Uint8Array {
  const gaps = new Uint8Array(changed.length + 1);
  let gap = 0;
  for (let index = 0; index < changed.length; index++) {
    if (changed[index]) gaps[gap] = 1;
    else gap++;
  }
  return gaps;
}
