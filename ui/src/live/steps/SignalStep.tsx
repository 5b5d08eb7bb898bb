import { commands, type ChannelState, type SignalView } from "../../bindings";
import { useAnswer } from "../../calls/useAnswer";
import { Notice } from "../../parts/Notice";
import { ArmbandPicture } from "../../parts/pictures/pictures";
import { percent } from "../../words";
import type { StepProps } from "../controls";
import { LeaveOutPods } from "../LeaveOutPods";
import { Guide } from "./Guide";
import { around, reach } from "./radial";

const MARKS: Record<ChannelState, string> = { good: "✓", flat: "–", railing: "!" };
const LOSSY_SHARE = 0.05;
/** Enough for a whole session. */
const ENOUGH_BATTERY = 40;

export function SignalStep({ view, act }: StepProps) {
  const { signal, source } = view;
  const notes = useAnswer(commands.notes).value ?? [];
  const pods = (state: ChannelState) =>
    signal.channels.flatMap((own, index) => (own === state && !signal.left_out[index] ? [index + 1] : [])).join(", ");
  const [flat, railing] = [pods("flat"), pods("railing")];
  const isLossy = signal.lost_share > LOSSY_SHARE || signal.warning !== null;
  return (
    <Guide
      title="Put on the armband"
      picture={<ArmbandPicture />}
      instructions={[
        "Slide it onto the thickest part of the forearm, on bare skin, with the logo on top.",
        "Ask for a squeeze and a rest. The pods below should grow and shrink.",
      ]}
    >
      <div className="beside">
        <PodRing signal={signal} />
        <div className="stack">
          {signal.problem && <Notice tone="danger">{signal.problem}</Notice>}
          {flat && (
            <Notice tone="warning">
              No contact at pod {flat}. Press it onto bare skin, or tighten the band with its clips.{" "}
              <LeaveOutPods view={view} act={act} />
            </Notice>
          )}
          {railing && (
            <Notice tone="warning">Pod {railing} is railing. Seat it on the skin, and move power leads away.</Notice>
          )}
          {!signal.problem && !flat && !railing && (
            <Notice tone="good">
              {signal.left_out.includes(true) ? "The pods in use" : "All eight pods"} have contact.
            </Notice>
          )}
          <Notice tone={isLossy ? "warning" : "good"}>
            Signal lost on the way: {percent(signal.lost_share)}.{" "}
            {isLossy && (signal.warning ?? "Move the computer nearer the band.")}
          </Notice>
          {signal.battery !== null ? (
            <Notice tone={signal.battery < ENOUGH_BATTERY ? "warning" : "good"}>
              The battery is at {signal.battery}%.{" "}
              {signal.battery < ENOUGH_BATTERY && "Charge the band before a long session."}
            </Notice>
          ) : (
            source === "armband" && <Notice tone="info">The band has not reported its battery yet.</Notice>
          )}
          {notes.map((note) => (
            <Notice key={note} tone="info">
              {note}
            </Notice>
          ))}
        </div>
      </div>
    </Guide>
  );
}

function PodRing({ signal }: { signal: SignalView }) {
  const summary = signal.channels.map((state, index) => `pod ${index + 1} ${state}`).join(", ");
  return (
    <svg
      className="radial"
      viewBox="-125 -125 250 250"
      role="img"
      aria-label={`The eight pods round the arm: ${summary}`}
    >
      <circle className="web" r={88} />
      <text>Forearm</text>
      {signal.channels.map((own, index) => {
        const [x, y] = around(index, 88);
        const state = signal.problem && own === "good" ? "flat" : own;
        return (
          <g key={index} className={`pod ${state}`} transform={`translate(${x} ${y})`}>
            <circle className="activity" r={22 + 14 * reach(signal.levels[index] ?? 0)} />
            <circle r={22} />
            <text>
              {index + 1}
              {MARKS[state]}
            </text>
          </g>
        );
      })}
    </svg>
  );
}
