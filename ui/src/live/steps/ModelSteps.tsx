import { Bar } from "../../parts/Bar";
import { Notice } from "../../parts/Notice";
import { ArmbandPicture, CuePicture } from "../../parts/pictures/pictures";
import type { StepProps } from "../controls";
import { CheckResult } from "./CheckResult";
import { Guide } from "./Guide";
import { LastTake } from "./RecordStep";
import { Spider } from "./Spider";
import { SyntheticEmg } from "./SyntheticEmg";

export function PersonaliseStep({ view }: StepProps) {
  const { working, halted } = view.learning;
  return (
    <Guide
      title="Learning this person's signals"
      picture={<CuePicture intent="relax" />}
      instructions={[
        "The participant can rest. Regrasp makes more examples from the recording and learns from both.",
        "The session goes on by itself.",
      ]}
    >
      <LastTake view={view} />
      {halted && <Notice tone="warning">{halted}</Notice>}
      {working && (
        <div className="stack">
          <span role="status">{working[0]}…</span>
          <Bar label="Personalisation" className="tall" share={working[1]} />
        </div>
      )}
      <SyntheticEmg view={view} />
    </Guide>
  );
}

/** Stands in for a step that uses the model, while its check no longer holds. */
export function VoidCheck() {
  return (
    <Guide
      title="Check the model before going on"
      picture={<ArmbandPicture />}
      instructions={[
        "On a band that sits differently, the hand could open when the participant means to close it.",
        "Seat the band, then press “Learn and check afresh”. It takes a few minutes, and comes back to this step.",
        "If the band has stayed where it was, “Only check again” is quicker.",
      ]}
    />
  );
}

export function ReviewStep({ view }: StepProps) {
  return (
    <Guide
      title="How well it understands"
      picture={<Spider view={view} />}
      instructions={[
        "The less the three shapes overlap, the easier control is.",
        ...(view.learning.news ? [view.learning.news] : []),
      ]}
    >
      <CheckResult view={view} />
    </Guide>
  );
}
