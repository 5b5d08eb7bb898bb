import { Power, PowerOff } from "lucide-react";
import { commands, type Placement, type View } from "../bindings";
import { Bar } from "../parts/Bar";
import { Choice } from "../parts/Choice";
import { newtons, percent, travel } from "../words";
import { Traces } from "./Traces";

const MODES = { disarmed: "Motor disarmed", arming: "Motor arming…", armed: "Motor armed" };
const PLACEMENTS = [
  ["left", "Left"],
  ["centre", "Centre"],
  ["right", "Right"],
] as const;

/** The armband and the motor, on every screen of a session. */
export function Sidebar({
  view: { signal, motor, learning, step },
  placement,
}: {
  view: View;
  placement: Placement | null;
}) {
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
      </section>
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
      </section>
    </div>
  );
}
