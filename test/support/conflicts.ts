/** A two-way conflict. Each section is whole lines, with their ends. */
export const twoWay = (ours: string, theirs: string) => `<<<<<<< HEAD\n${ours}=======\n${theirs}>>>>>>> topic\n`;

export const diff3 = (ours: string, base: string, theirs: string) => twoWay(`${ours}||||||| base\n${base}`, theirs);

/** The nth of several conflicts that can be told apart: its sections are `o1`, `b1` and `t1`. */
export const nth = (n: number) => diff3(`o${n}\n`, `b${n}\n`, `t${n}\n`);

/** Three conflicts, on lines 1, 9 and 17, or what has replaced them. */
export const three = (first = nth(1), second = nth(2), third = nth(3)) => `a\n${first}b\n${second}c\n${third}z\n`;

/** A file with one line for each value, far enough apart that each conflicts by itself. */
export const settingsFile = (...values: (string | number)[]) =>
  values
    .map((value, index) => `[part ${index}]\nvalue = ${value}\n` + `one ${index}\ntwo ${index}\nthree ${index}\n`)
    .join('');
