import { Power, PowerOff } from "lucide-react";
import { commands, type Placement, type View } from "../bindings";
import { Bar } from "../parts/Bar";
import { Choice } from "../parts/Choice";
import { Notice } from "../parts/Notice";
import { newtons, percent, travel } from "../words";
import { Traces } from "./Traces";

const MODES = { disarmed: "Motor disarmed", arming: "Motor arming…", armed: "Motor armed" };
const PLACEMENTS = [
  ["left", "Left"],
  ["centre", "Centre"],
  ["right", "Right"],
] as const;

interface Props {
  view: View;
  placement: Placement | null;
  /** Absent while a dialog would hide what must be watched. */
  onBand?: () => void;
}

/** The armband and the motor, on every screen of a session. */
export function Sidebar({ view: { signal, motor, learning, step, sound_problem, allowed }, placement, onBand }: Props) {
  const leftOut = signal.left_out.flatMap((isLeftOut, pod) => (isLeftOut ? [pod + 1] : []));
  const hasBandActions = allowed.includes("recalibrate") || allowed.includes("band_taken_off");
  const state = motor.controller;
  return (
    <div className="sidebar">
      <section className={signal.problem ? "card signal unusable" : "card signal"} aria-label="Armband">
        <div className="row">
          <h2>EMG</h2>
          <span className="spacer" />
          <small>
            {signal.problem ? "No usable signal" : `${percent(signal.lost_share)} lost`}
            {signal.battery !== null && `, battery ${signal.battery}%`}
          </small>
        </div>
        <Traces rateHz={signal.format.rate_hz} isRaw={signal.format.stream === "raw"} />
        {leftOut.length > 0 && <small>Left out: pod {leftOut.join(", ")}</small>}
        <button className="small" disabled={!onBand || !hasBandActions} onClick={onBand}>
          Band moved, or learn afresh…
        </button>
      </section>
      {sound_problem && <Notice tone="warning">{sound_problem}</Notice>}
      {learning.working && step?.kind !== "personalise" && (
        <section className="card" aria-label="Personalisation">
          <small>{learning.working[0]}…</small>
          <Bar label="Personalisation" share={learning.working[1]} />
        </section>
      )}
      {placement && (
        <section className="card" aria-label="Patient screen">
          <Choice
            label="Cue on the patient's screen"
            value={placement}
            options={PLACEMENTS}
            onChange={(side) => void commands.placePatient(side)}
          />
        </section>
      )}
      <section className={`card motor ${motor.mode}`} aria-label="Orthosis" data-position={state?.position}>
        <h2 className="row" role="status">
          {motor.mode === "disarmed" ? <PowerOff aria-hidden /> : <Power aria-hidden />} {MODES[motor.mode]}
        </h2>
        <Bar label="Motor position" share={(state?.position ?? 0) / 1000} mark={motor.limits.max_position / 1000} />
        <div className="row">
          <span>{state ? `Pulled ${travel(Math.round(state.position / 10) * 10)}` : "Not answering"}</span>
          <span className="spacer" />
          {typeof state?.force_dn === "number" && (
            <span>
              Force {newtons(state.force_dn)} of {newtons(motor.limits.max_force_dn)}
            </span>
          )}
        </div>
        {motor.mode === "armed" && (
          <span className="hold-left">
            {motor.hold_left_s === null || motor.goal === 0
              ? `Longest hold ${motor.longest_hold_s} s`
              : `Lets go in ${Math.ceil(motor.hold_left_s)} s`}
          </span>
        )}
      </section>
    </div>
  );
}
