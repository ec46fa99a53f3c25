/** Gives equal tokens equal small numbers, so that comparing and counting them is cheap. */
export class Numbering {
  /** The numbers of the tokens that the others are compared with. */
  readonly first: Int32Array;
  private readonly numbers = new Map<string, number>();
  /** Where each number first occurs in `first`. */
  private readonly places: Int32Array;

  constructor(readonly tokens: readonly string[]) {
    this.first = new Int32Array(tokens.length);
    this.places = new Int32Array(tokens.length);
    for (let index = 0; index < tokens.length; index++) {
      let number = this.numbers.get(tokens[index]);
      if (number === undefined) {
        number = this.numbers.size;
        this.numbers.set(tokens[index], number);
        this.places[number] = index;
      }
      this.first[index] = number;
    }
  }

  /** The one number of all tokens that `first` lacks, and the highest there is. */
  get unknown(): number {
    return this.numbers.size;
  }

  /** Comparing a token with the one expected next is cheaper than hashing it, and in an edited copy mostly right. */
  of(tokens: readonly string[]): Int32Array {
    const result = new Int32Array(tokens.length);
    let expected = 0;
    for (let index = 0; index < tokens.length; index++, expected++) {
      if (expected < this.tokens.length && tokens[index] === this.tokens[expected]) {
        result[index] = this.first[expected];
        continue;
      }
      const number = this.numbers.get(tokens[index]);
      result[index] = number ?? this.unknown;
      if (number !== undefined) expected = this.places[number];
    }
    return result;
  }
}
