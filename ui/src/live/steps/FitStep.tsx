import { Minus, Plus } from "lucide-react";
import type { Hand, Limits } from "../../bindings";
import { Bar } from "../../parts/Bar";
import { OrthosisPicture } from "../../parts/pictures/pictures";
import { newtons, travel } from "../../words";
import type { StepProps } from "../controls";
import { Guide } from "./Guide";

export function FitStep({ view: { motor, allowed }, act }: StepProps) {
  const { limits } = motor;
  const isJogging = allowed.includes("jog");
  const changeLimit = (key: keyof Limits, by: number) => () =>
    act({ type: "set_limits", limits: { ...limits, [key]: limits[key] + by } });
  const changeHold = (by: number) => () => act({ type: "set_longest_hold", seconds: motor.longest_hold_s + by });

  const jog = (label: string, towards: Hand, key: string) => (
    <button
      className="large"
      disabled={!isJogging}
      aria-keyshortcuts={key}
      onClick={() => act({ type: "jog", towards })}
    >
      {label} <kbd aria-hidden>{key}</kbd>
    </button>
  );

  return (
    <Guide
      title="Fit the orthosis"
      picture={<OrthosisPicture />}
      instructions={
        isJogging
          ? [
              "Watch the fingers and the participant's face. Open a step at a time.",
              "Stop just before the fingers are straight, and keep that as the limit.",
            ]
          : [
              "Strap it on with the tendon slack, and find its release.",
              "Arm it to find how far the hand opens in comfort. Keep speed and force as low as still works.",
              "After the longest hold the motor lets go by itself, also while you find the range.",
            ]
      }
    >
      {motor.mode === "disarmed" ? (
        <div className="steppers">
          <Stepper name="Travel limit" shown={travel(limits.max_position)} onLower={changeLimit("max_position", -25)} />
          <Stepper
            name="Speed limit"
            shown={`${travel(limits.max_speed_per_s)} a second`}
            onLower={changeLimit("max_speed_per_s", -100)}
            onRaise={changeLimit("max_speed_per_s", 100)}
          />
          <Stepper
            name="Force limit"
            shown={newtons(limits.max_force_dn)}
            onLower={changeLimit("max_force_dn", -50)}
            onRaise={changeLimit("max_force_dn", 50)}
          />
          <Stepper
            name="Longest hold"
            shown={`${motor.longest_hold_s} s`}
            onLower={changeHold(-5)}
            onRaise={changeHold(5)}
          />
        </div>
      ) : (
        <div className="stack">
          <Bar
            label="Motor position"
            className="open tall"
            share={(motor.controller?.position ?? 0) / 1000}
            mark={motor.goal / 1000}
          />
          <div className="row">
            {jog("Release a step", "closed", "-")}
            <span className="spacer" />
            {jog("Open a step", "open", "+")}
          </div>
        </div>
      )}
    </Guide>
  );
}

interface StepperProps {
  name: string;
  shown: string;
  onLower: () => void;
  onRaise?: () => void;
}

function Stepper({ name, shown, onLower, onRaise }: StepperProps) {
  return (
    <div className="stepper" role="group" aria-label={name}>
      <span>{name}</span>
      <strong>{shown}</strong>
      <div className="row">
        <button aria-label={`Lower ${name}`} onClick={onLower}>
          <Minus aria-hidden />
        </button>
        {onRaise && (
          <button aria-label={`Raise ${name}`} onClick={onRaise}>
            <Plus aria-hidden />
          </button>
        )}
      </div>
    </div>
  );
}
