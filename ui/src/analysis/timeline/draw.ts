// Paints the timeline's lanes.

import type { Review, Trace } from "../../bindings";
import { colour } from "../../theme";
import { INTENTS } from "../../words";
import { cueName, moment } from "../wording";
import type { Mark } from "./marks";
import { shareOf, type Span } from "./span";
import { columnAt } from "./useTrace";

/** The width of the lanes' names, left of the signals. */
export const GUTTER = 104;
const FULL_TRAVEL = 1000;
const TICKS_S = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 21_600];
const LEAST_TICK_SPACING = 80;
const MARK_COLOURS = { fault: "--danger", event: "--edge", note: "--accent", exclusion: "--muted", cue: "--warning" };

type Values = (number | null)[];

interface Lane {
  top: number;
  height: number;
}

export interface Scene {
  review: Review;
  marks: Mark[];
  trace: Trace;
  /** The least and greatest value of each channel in the whole session. */
  ranges: [number, number][];
  view: Span;
}

export function draw(context: CanvasRenderingContext2D, width: number, height: number, scene: Scene): void {
  const painter = new Painter(context, width, scene);
  const { models, session } = scene.review;
  const [hasModel, hasMotor] = [models.length > 0, session.source !== "import"];
  const fixed = {
    axis: 20,
    recordings: 20,
    cues: 22,
    probabilities: hasModel ? 72 : 0,
    motor: hasMotor ? 44 : 0,
    marks: 20,
  };
  const emgHeight = Object.values(fixed).reduce((left, taken) => left - taken, height);
  let top = fixed.axis;
  const lane = (name: string, laneHeight: number, detail = ""): Lane => {
    top += laneHeight;
    return painter.lane(name, detail, { top: top - laneHeight, height: laneHeight });
  };

  context.clearRect(0, 0, width, height);
  painter.axis(height);
  painter.recordings(lane("Recording", fixed.recordings));
  painter.cues(lane("Cue", fixed.cues), emgHeight);
  painter.gaps({ top, height: emgHeight });
  scene.ranges.forEach((range, channel) => {
    const scale = range.map((edge) => Number(edge.toPrecision(3))).join(" to ");
    painter.channel(lane(scene.review.channels[channel] ?? "", emgHeight / scene.ranges.length, scale), channel, range);
  });
  for (const [index, intent] of hasModel ? INTENTS.entries() : []) {
    painter.area(
      lane(`P(${intent})`, fixed.probabilities / 3),
      scene.trace.probabilities[index] ?? [],
      1,
      `--${intent}`,
    );
  }
  if (hasMotor) painter.motor(lane("Motor", fixed.motor, "line: command"));
  painter.marks(lane("Faults, notes", fixed.marks), fixed.axis);
}

class Painter {
  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly width: number,
    private readonly scene: Scene,
  ) {}

  lane(name: string, detail: string, lane: Lane): Lane {
    const { top, height } = lane;
    this.use("--line");
    this.context.fillRect(0, Math.round(top), this.width, 1);
    const hasDetail = detail !== "" && height >= 28;
    if (height >= 12) this.text(name, 0, top + height / 2 - (hasDetail ? 6 : -1), GUTTER - 6, "--ink");
    if (hasDetail) this.text(detail, 0, top + height / 2 + 8, GUTTER - 6, "--muted", 11);
    return lane;
  }

  axis(height: number): void {
    const [from, to] = this.scene.view;
    const least = (LEAST_TICK_SPACING * (to - from)) / (this.width - GUTTER);
    const step = TICKS_S.find((tick) => tick >= least) ?? least;
    for (let tick = Math.ceil(from / step); tick * step <= to; tick++) {
      const x = this.x(tick * step);
      this.use("--line");
      this.context.fillRect(x, 2, 1, height);
      this.text(moment(tick * step, step < 1 ? 2 : 0), x + 4, 10, this.width - x - 4, "--muted");
    }
  }

  recordings(lane: Lane): void {
    for (const { span, name, text } of this.scene.marks.filter(({ kind }) => kind === "recording")) {
      this.block(span, lane, text ? "--warning-soft" : "--accent-soft", text ? `${name}, discarded` : name, "--ink");
    }
  }

  /** Each cue also tints the EMG below it, down to `reach`. */
  cues(lane: Lane, reach: number): void {
    for (const cue of this.scene.review.recordings.flatMap(({ cues }) => cues)) {
      const { start_s, end_s, intent } = cue;
      const isRelax = intent === "relax";
      this.block(
        [start_s, end_s],
        lane,
        isRelax ? "--line" : `--${intent}`,
        cueName(cue),
        isRelax ? "--ink" : "--card",
      );
      if (!isRelax) this.shade([start_s, end_s], { top: lane.top + lane.height, height: reach }, `--${intent}`, 0.1);
    }
  }

  gaps({ top, height }: Lane): void {
    this.use("--warning", 0.35);
    this.columns((column, x, width) => this.scene.trace.lost[column] && this.context.fillRect(x, top, width, height));
  }

  channel({ top, height }: Lane, channel: number, [least, most]: [number, number]): void {
    const { context } = this;
    const [lows = [], highs = []] = [this.scene.trace.low[channel], this.scene.trace.high[channel]];
    const y = (value: number) => top + height - 2 - ((value - least) / (most - least || 1)) * (height - 4);
    this.use("--trace");
    context.beginPath();
    this.columns((column, x, width) => {
      const [low, high] = [lows[column] ?? null, highs[column] ?? null];
      if (low === null || high === null) return;
      // Each column reaches to the one before, so that a steep slope is not drawn as dots.
      const [lowBefore, highBefore] = [lows[column - 1] ?? low, highs[column - 1] ?? high];
      if (width > 2 && low === high) {
        context.moveTo(Math.max(GUTTER, x - width), y(lowBefore));
        context.lineTo(x, y(low));
      } else {
        const upper = Math.round(y(Math.max(high, lowBefore)));
        context.fillRect(x, upper, width, Math.round(y(Math.min(low, highBefore))) - upper + 1);
      }
    });
    context.stroke();
  }

  area({ top, height }: Lane, values: Values, full: number, tint: string, opacity = 1): void {
    this.use(tint, opacity);
    this.columns((column, x, width) => {
      const tall = Math.round(((values[column] ?? 0) / full) * (height - 4));
      if (tall > 0) this.context.fillRect(x, Math.round(top + height) - tall, width, tall);
    });
  }

  /** The position as an area, and while the motor is armed, its target as a line. */
  motor(lane: Lane): void {
    this.area(lane, this.scene.trace.position, FULL_TRAVEL, "--accent", 0.45);
    const { commands, length_s } = this.scene.review;
    const y = (position: number | null) =>
      Math.round(lane.top + lane.height - 2 - ((position ?? 0) / FULL_TRAVEL) * (lane.height - 4));
    this.use("--ink");
    commands.forEach(({ time_s, command, position }, index) => {
      const next = commands[index + 1];
      const until = next?.time_s ?? length_s;
      if (command === "stop" || !this.isInView([time_s, until])) return;
      const [left, right, level, nextLevel] = [this.x(time_s), this.x(until), y(position), y(next?.position ?? null)];
      this.context.fillRect(left, level, right - left + 1, 2);
      if (until <= this.scene.view[1])
        this.context.fillRect(right, Math.min(level, nextLevel), 1, Math.abs(level - nextLevel));
    });
  }

  /** Exclusions and faults also cross every lane, from `crossTop` down. */
  marks(lane: Lane, crossTop: number): void {
    const across = { top: crossTop, height: lane.top - crossTop };
    const shown = this.scene.marks.filter(({ kind, span }) => kind !== "recording" && this.isInView(span));
    shown.forEach(({ kind, span, name, text }, index) => {
      if (kind === "recording") return;
      if (kind === "exclusion") this.shade(span, across, "--card", 0.7);
      if (kind === "fault") this.shade(span, across, "--danger", 1);
      this.shade(span, lane, MARK_COLOURS[kind], 0.2);
      const x = this.x(span[0]);
      this.use(MARK_COLOURS[kind]);
      this.context.fillRect(x, lane.top + 1, 3, lane.height);
      const room = this.x(shown[index + 1]?.span[0] ?? Infinity) - x - 10;
      this.text(
        kind === "note" && text.length < 40 ? text : name,
        x + 6,
        lane.top + lane.height / 2 + 1,
        room,
        "--ink",
      );
    });
  }

  private x(time: number): number {
    return Math.round(GUTTER + Math.min(1, Math.max(0, shareOf(time, this.scene.view))) * (this.width - GUTTER));
  }

  private isInView([start, end]: Span): boolean {
    return end >= this.scene.view[0] && start <= this.scene.view[1];
  }

  private use(tint: string, opacity = 1): void {
    this.context.fillStyle = this.context.strokeStyle = colour(tint);
    this.context.globalAlpha = opacity;
  }

  /** Writes `words`, unless they need more than `room`. */
  private text(words: string, x: number, y: number, room: number, tint: string, size = 13): void {
    if (room < size) return;
    this.context.font = `${size}px "Atkinson Hyperlegible Next Variable", sans-serif`;
    this.context.textBaseline = "middle";
    this.use(tint);
    if (this.context.measureText(words).width <= room) this.context.fillText(words, x, y);
  }

  private shade(span: Span, { top, height }: Lane, tint: string, opacity: number): void {
    if (!this.isInView(span)) return;
    this.use(tint, opacity);
    this.context.fillRect(this.x(span[0]), top, Math.max(1, this.x(span[1]) - this.x(span[0])), height);
  }

  private block(span: Span, { top, height }: Lane, tint: string, words: string, ink: string): void {
    this.shade(span, { top: top + 2, height: height - 3 }, tint, 1);
    // Parts it from a neighbour of the same colour.
    if (this.x(span[1]) - this.x(span[0]) > 8) this.context.clearRect(this.x(span[0]), top + 2, 1, height - 3);
    this.text(words, this.x(span[0]) + 4, top + height / 2 + 1, this.x(span[1]) - this.x(span[0]) - 6, ink);
  }

  /** Gives `paint` each column in view, with its left edge and its width in whole pixels. */
  private columns(paint: (column: number, x: number, width: number) => unknown): void {
    const { trace, view } = this.scene;
    const last = Math.min(trace.lost.length - 1, columnAt(trace, view[1]));
    for (let column = Math.max(0, columnAt(trace, view[0])); column <= last; column++) {
      const x = this.x(trace.start_s + column * trace.step_s);
      paint(column, x, Math.max(1, this.x(trace.start_s + (column + 1) * trace.step_s) - x));
    }
  }
}
