import { Minus, Plus } from "lucide-react";
import type { Hand, Limits } from "../../bindings";
import { Bar } from "../../parts/Bar";
import { OrthosisPicture } from "../../parts/pictures";
import { newtons, travel } from "../../words";
import type { StepProps } from "../controls";
import { Guide } from "./Guide";

export function FitStep({ view: { motor, allowed }, act }: StepProps) {
  const { limits } = motor;
  const isJogging = allowed.includes("jog");
  const stepper = (name: string, key: keyof Limits, step: number, shown: string, canRise: boolean) => {
    const change = (by: number) => act({ type: "set_limits", limits: { ...limits, [key]: limits[key] + by } });
    return (
      <div className="stepper" role="group" aria-label={name}>
        <span>{name}</span>
        <strong>{shown}</strong>
        <div className="row">
          <button aria-label={`Lower ${name}`} onClick={() => change(-step)}>
            <Minus aria-hidden />
          </button>
          {canRise && (
            <button aria-label={`Raise ${name}`} onClick={() => change(step)}>
              <Plus aria-hidden />
            </button>
          )}
        </div>
      </div>
    );
  };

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
            ]
      }
    >
      {motor.mode === "disarmed" ? (
        <div className="steppers">
          {stepper("Travel limit", "max_position", 25, travel(limits.max_position), false)}
          {stepper("Speed limit", "max_speed_per_s", 100, `${travel(limits.max_speed_per_s)} a second`, true)}
          {stepper("Force limit", "max_force_dn", 50, newtons(limits.max_force_dn), true)}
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
