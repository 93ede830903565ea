import type { Interval } from "../analysis/flow.js";

/** A horizontal axis, linear or logarithmic, that is a number of pixels long. */
export class PixelScale {
  constructor(
    readonly span: Interval,
    private readonly pixels: number,
    private readonly log = false,
  ) {}

  pixelOf(x: number): number {
    const [low, high] = this.span;
    return this.pixels * (this.log ? Math.log(x / low) / Math.log(high / low) : (x - low) / (high - low));
  }

  /** The position that is drawn a share of the way from one position to another. */
  between(from: number, to: number, share: number): number {
    return this.log ? from * (to / from) ** share : from + share * (to - from);
  }
}

/** Keeps the first, least, greatest and last point in each column of pixels: the same picture from far fewer points. */
export class Polyline {
  readonly x: number[] = [];
  readonly y: number[] = [];
  private column = Number.NaN;
  /** The four points of the column in hand, each as [x, y]. */
  private readonly kept = [0, 1, 2, 3].map(() => [0, 0]);

  constructor(private readonly scale: PixelScale) {}

  add(x: number, y: number): void {
    const column = Math.floor(this.scale.pixelOf(x));
    const fresh = column !== this.column;
    if (fresh) this.flush();
    this.column = column;
    for (let k = 0; k < 4; k++) {
      const point = this.kept[k];
      if (!(fresh || k === 3 || (k === 1 && y < point[1]) || (k === 2 && y > point[1]))) continue;
      point[0] = x;
      point[1] = y;
    }
  }

  flush(): this {
    if (Number.isNaN(this.column)) return this;
    for (const [x, y] of this.kept.toSorted((a, b) => a[0] - b[0])) {
      if (x === this.x.at(-1) && y === this.y.at(-1)) continue;
      this.x.push(x);
      this.y.push(y);
    }
    return this;
  }
}
