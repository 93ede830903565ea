import { CLEAR_LINE, formatDuration, isTerminal, note, printable } from "./output.js";

const BAR_WIDTH = 20;
const REDRAW_SECONDS = 0.1;
/** A log gets a line at once, then at gaps that double from the first of these to the second. */
const LOG_SECONDS = [1, 60];

interface Mark {
  seconds: number;
  fraction: number;
}

/** Progress on standard error: a bar with the time left on a terminal, and occasional plain lines in a log. */
export class ProgressDisplay {
  private readonly label: string;
  private readonly terminal = isTerminal();
  private start = Number.NaN;
  private due = 0;
  private closingDetail?: string;
  /** The time left follows the pace since the older mark, as a run warms up and its mesh changes. */
  private marks: Mark[] = [];

  constructor(label: string) {
    this.label = printable(label).replace(/\s+/g, " ");
  }

  /** `fraction` runs from 0 to 1. Call it as often as you like. */
  update(fraction: number, detail = ""): void {
    if (this.marks.length === 0) this.start = performance.now();
    const now = { seconds: (performance.now() - this.start) / 1000, fraction };
    const newer = this.marks.at(-1);
    if (!newer) this.marks = [now];
    else if (now.seconds > Math.max(REDRAW_SECONDS, 1.5 * newer.seconds) && fraction > newer.fraction)
      this.marks = [newer, now];
    const justDone = fraction >= 1 && detail !== this.closingDetail;
    if (now.seconds < this.due && !justDone) return;
    if (justDone) this.closingDetail = detail;

    const status = [`${Math.floor(100 * fraction)}%`.padStart(4), this.timeLeft(now), detail]
      .filter(Boolean)
      .join("  ");
    if (this.terminal) {
      const bar = "█".repeat(Math.round(BAR_WIDTH * Math.min(1, fraction))).padEnd(BAR_WIDTH, "░");
      const line = `${this.label.slice(0, 24)} ${bar} ${printable(status)}`;
      process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
      this.due = now.seconds + REDRAW_SECONDS;
    } else {
      note(`${this.label} ${status}`);
      this.due = now.seconds + Math.min(Math.max(now.seconds, LOG_SECONDS[0]), LOG_SECONDS[1]);
    }
  }

  /** Takes the bar off the terminal. */
  finish(): void {
    if (this.terminal && this.marks.length > 0) process.stderr.write(CLEAR_LINE);
  }

  private timeLeft({ seconds, fraction }: Mark): string {
    const [older] = this.marks;
    if (fraction <= older.fraction || fraction >= 1) return "";
    return `${formatDuration(((1 - fraction) * (seconds - older.seconds)) / (fraction - older.fraction))} left`;
  }
}
