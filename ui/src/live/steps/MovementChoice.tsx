import { Square, SquareCheck } from "lucide-react";
import type { ArmMovement } from "../../bindings";
import { MovementPicture } from "../../parts/pictures/MovementPicture";
import { MOVEMENTS, MOVEMENT_NAMES } from "../../words";
import type { StepProps } from "../controls";

/** The movements to lead. They are buttons, because the foot switch's Space would flip a focused tick box. */
export function MovementChoice({ view: { movements, allowed }, act }: StepProps) {
  const toggle = (movement: ArmMovement) =>
    act({
      type: "set_movements",
      movements: MOVEMENTS.filter((one) => movements.includes(one) !== (one === movement)),
    });
  return (
    <div className="movements" role="group" aria-label="Movements to lead">
      {MOVEMENTS.map((movement) => {
        const isLed = movements.includes(movement);
        return (
          <button
            key={movement}
            aria-label={MOVEMENT_NAMES[movement]}
            aria-pressed={isLed}
            disabled={!allowed.includes("set_movements")}
            onClick={() => toggle(movement)}
          >
            <MovementPicture movement={movement} />
            <span className="row">
              {isLed ? <SquareCheck aria-hidden /> : <Square aria-hidden />} {MOVEMENT_NAMES[movement]}
            </span>
          </button>
        );
      })}
    </div>
  );
}
