import type { Legend, Scale } from "vega";
import { caption, type Figure } from "./render.js";

/** Okabe and Ito's colours, which colour-blind readers can tell apart, and then some darker ones. */
const PALETTE = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6a3d9a", "#8c510a", "#777777"];

export const DASH = [5, 3];

export function paletteColor(index: number): string {
  return PALETTE[index % PALETTE.length];
}

/** SVG paths within [-1, 1]. */
const SHAPES = {
  stroke: "M-1,0H1",
  circle: "M-0.3,0a0.3,0.3 0 1,0 0.6,0a0.3,0.3 0 1,0 -0.6,0Z",
  square: "M-0.4,-0.4h0.8v0.8h-0.8Z",
};

interface Entry {
  color: string;
  shape: keyof typeof SHAPES;
  dashed?: boolean;
  opacity?: number;
}

/** Gives each label one colour, across all the panels of a figure. */
export class Key {
  private readonly entries = new Map<string, Entry>();
  private used = 0;

  colorOf(
    { label, color, opacity }: Partial<Entry> & { label?: string },
    shape: Entry["shape"],
    dashed?: boolean,
  ): string {
    const known = label ? this.entries.get(label) : undefined;
    const chosen = color ?? known?.color ?? paletteColor(this.used++);
    if (label && !known) this.entries.set(label, { color: chosen, shape, dashed, opacity });
    return chosen;
  }

  /** A legend to the right of the panels. */
  figure(): Pick<Figure, "scales" | "legends"> {
    if (this.entries.size === 0) return {};
    const entries = [...this.entries.values()];
    const scale = (name: string, range: unknown[]) =>
      ({ name, type: "ordinal", domain: [...entries.keys()], range }) as Scale;
    const by = (name: string) => ({ scale: name, field: "value" });
    const symbols = {
      update: { fill: by("color"), shape: by("shape"), strokeDash: by("dash"), opacity: by("opacity") },
    };
    const encode = { symbols, labels: { update: { text: by("label") } } };
    return {
      scales: [
        scale(
          "color",
          entries.map(({ color }) => color),
        ),
        scale(
          "shape",
          entries.map(({ shape }) => SHAPES[shape]),
        ),
        scale(
          "dash",
          entries.map(({ dashed }) => (dashed ? DASH : [])),
        ),
        scale(
          "opacity",
          entries.map(({ opacity = 1 }) => opacity),
        ),
        scale(
          "label",
          [...this.entries.keys()].map((label) => caption(label, 60)),
        ),
      ],
      legends: [
        { stroke: "color", symbolSize: 400, symbolStrokeWidth: 2, clipHeight: 16, symbolLimit: 60, encode } as Legend,
      ],
    };
  }
}
