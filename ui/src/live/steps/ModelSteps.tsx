import type { View } from "../../bindings";
import { Bar } from "../../parts/Bar";
import { Notice } from "../../parts/Notice";
import { CuePicture } from "../../parts/pictures";
import { conditionName } from "../../words";
import type { StepProps } from "../controls";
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

export function ReviewStep({ view }: StepProps) {
  return (
    <Guide
      title="How well it understands"
      picture={<Spider view={view} />}
      instructions={[
        "Regrasp did not learn from these recordings.",
        "The less the three shapes overlap, the easier control is.",
        ...(view.learning.news ? [view.learning.news] : []),
      ]}
    >
      <CheckResult view={view} />
    </Guide>
  );
}

export function CheckResult({ view: { learning, source } }: { view: View }) {
  const { check, working } = learning;
  if (!check) {
    return (
      <Notice tone="info">
        {working ? "The check is being worked out…" : "There is no check yet. Add a round to make one."}
      </Notice>
    );
  }
  const remedy = source === "replay" ? "Arming needs a reason." : "Add a round, or give a reason when you arm.";
  return (
    <>
      <Notice tone={check.is_good ? "good" : "warning"}>
        <strong>{check.is_good ? "The check is good." : "The check is poor."}</strong>{" "}
        {check.is_good ? "The motor may be armed." : remedy}
      </Notice>
      <table>
        <thead>
          <tr>
            <th>Condition</th>
            <th className="number">Movements answered</th>
            <th className="number">Wrong moves</th>
            <th className="number">Delay</th>
          </tr>
        </thead>
        <tbody>
          {check.results.map(({ condition, measures, delay_s }, index) => (
            <tr key={index}>
              <th scope="row">{conditionName(condition)}</th>
              <td className="number">
                {measures.clean_cues} of {measures.movement_cues}
              </td>
              <td className="number">{measures.wrong_moves}</td>
              <td className="number">{delay_s === null ? "none" : `${delay_s.toFixed(1)} s`}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </>
  );
}
