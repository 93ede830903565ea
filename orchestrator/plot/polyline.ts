import type { Interval } from "../analysis/flow.js";

/** Keeps the first, least, greatest and last point in each column of pixels: the same picture from far fewer points. */
export class Polyline {
  readonly x: number[] = [];
  readonly y: number[] = [];
  private column = Number.NaN;
  /** Each is x, then y. */
  private readonly kept = [0, 1, 2, 3].map(() => [0, 0]);

  constructor(
    private readonly span: Interval,
    private readonly columns: number,
  ) {}

  add(x: number, y: number): void {
    const column = Math.floor(((x - this.span[0]) / (this.span[1] - this.span[0])) * this.columns);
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
