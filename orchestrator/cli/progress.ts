import { CLEAR_LINE, formatDuration, isTerminal, note, printable } from "./output.js";

const BAR_WIDTH = 20;
const REDRAW_SECONDS = 0.1;
/** A log gets a line at once. The gaps between its further lines double, from the first of these to the second. */
const LOG_SECONDS = [1, 60];
/**
 * A growing cost per step is taken to go on growing for this many times as long as it has been observed.
 * With less, a spreading front is noticed late; with more, the first burst of refinement promises days.
 */
const HORIZON = 10;
/** The kept marks of progress are spaced geometrically by this ratio, so that a long run keeps few. */
const MARK_RATIO = 1.02;

interface Mark {
  seconds: number;
  fraction: number;
  work: number;
}

/** The time that a run has left: the work to come, at the recent seconds per unit of work. */
export class Forecast {
  /** Past progress. The last mark is where the fraction last rose. */
  private readonly marks: Mark[] = [];

  /** Records the progress, and returns the seconds left. They are NaN until the run has moved. */
  secondsLeft(now: Mark): number {
    this.record(now);
    const { marks } = this;
    const [first, last] = [marks[0], marks[marks.length - 1]];
    const span = last.fraction - first.fraction;
    const [earliest, early, middle, late] = [0.2, 0.4, 0.6, 0.8].map(
      (share) => marks[Math.max(0, marks.findIndex(({ fraction }) => fraction > first.fraction + share * span) - 1)],
    );
    const rate = (a: Mark, b: Mark) => (b.work - a.work) / (b.fraction - a.fraction);
    const growth = (a: Mark, b: Mark, c: Mark) => (rate(b, c) - rate(a, b)) / ((c.fraction - a.fraction) / 2);
    // The lesser of the early and the late growth ignores growth that has ceased, and a single jump in cost.
    // A falling cost is not extrapolated, since a mesh cannot shrink for long.
    const least = Math.min(growth(earliest, early, middle), growth(middle, late, last));
    const slope = Math.max(0, least || 0);
    const rest = 1 - last.fraction;
    const growing = Math.min(rest, HORIZON * span);
    const rateNow = rate(late, last) + (slope * (last.fraction - late.fraction)) / 2;
    const work = rest * rateNow + slope * growing * (rest - growing / 2);
    return (work * (now.seconds - middle.seconds)) / (now.work - middle.work);
  }

  private record(now: Mark): void {
    const { marks } = this;
    if (marks.length > 0 && now.fraction <= marks[marks.length - 1].fraction) return;
    const [before, last] = marks.slice(-2).map(({ fraction }) => fraction - marks[0].fraction);
    if (last < MARK_RATIO * before) marks.pop();
    marks.push(now);
  }
}

/** Progress on standard error: a bar with the time left on a terminal, and occasional plain lines in a log. */
export class ProgressDisplay {
  private readonly label: string;
  private readonly terminal = isTerminal();
  private start = Number.NaN;
  private due = 0;
  private closingDetail?: string;
  private readonly forecast = new Forecast();

  /** With `brief`, work that ends within the first second writes no line to a log. */
  constructor(
    label: string,
    private readonly brief = false,
  ) {
    this.label = printable(label).replace(/\s+/g, " ");
  }

  /** `fraction` runs from 0 to 1. `work` counts what is done so far, if equal fractions differ in cost. Call it often. */
  update(fraction: number, detail = "", work = fraction): void {
    if (Number.isNaN(this.start)) this.start = performance.now();
    const now = { seconds: (performance.now() - this.start) / 1000, fraction, work };
    const left = this.forecast.secondsLeft(now);
    if (this.brief && !this.terminal && now.seconds < LOG_SECONDS[0]) return;
    const justDone = fraction >= 1 && detail !== this.closingDetail;
    if (now.seconds < this.due && !justDone) return;
    if (justDone) this.closingDetail = detail;

    const timeLeft = fraction < 1 && Number.isFinite(left) ? `${formatDuration(left)} left` : "";
    const status = [`${Math.floor(100 * fraction)}%`.padStart(4), timeLeft, detail].filter(Boolean).join("  ");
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
    if (this.terminal && !Number.isNaN(this.start)) process.stderr.write(CLEAR_LINE);
  }
}
