// What the scripts use of the packages that come without types.
declare module 'gifenc' {
  type Color = number[];
  export function quantize(rgba: Uint8Array, maxColors: number): Color[];
  export function nearestColorIndex(palette: Color[], color: Color): number;
  export function GIFEncoder(): {
    writeFrame(indexes: Uint8Array, width: number, height: number, options: object): void;
    finish(): void;
    bytes(): Uint8Array;
  };
}

declare module 'pngjs' {
  export const PNG: { sync: { read(file: Buffer): { data: Buffer; width: number; height: number } } };
}

declare module 'mocha' {
  namespace Mocha {
    class Runnable {
      run(done: () => void): void;
      skip(): never;
    }
  }
  export default Mocha;
}
