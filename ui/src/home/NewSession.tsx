import { useState } from "react";
import { commands, type Choices, type Home } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { Choice } from "../parts/Choice";
import { SelectField } from "../parts/fields";
import { Notice } from "../parts/Notice";
import { PathField } from "../parts/PathField";
import { ArmbandChoice, OrthosisChoice } from "./DeviceChoices";

const PROTOCOLS = [
  ["standard", "Standard, 90 min"],
  ["quick", "Quick, 5 min"],
  ["file", "From a file"],
] as const;
const DEFAULT_CLASSIFIER = "transformer";
const SIDES = [
  ["left", "The left arm"],
  ["right", "The right arm"],
] as const;

interface Props {
  home: Home;
  problem: string | undefined;
  onRefresh: () => void;
  onStart: (choices: Choices) => void;
  /** Given once a session could not be resumed on its own devices. */
  onResume?: (choices: Choices) => void;
}

export function NewSession({
  home: { overview, ports, prefers_practice },
  problem,
  onRefresh,
  onStart,
  onResume,
}: Props) {
  const [choices, setChoices] = useState<Choices>({
    participant: prefers_practice ? "DEMO" : "",
    protocol: prefers_practice ? "quick" : "standard",
    side: null,
    armband: (prefers_practice ? null : overview.armband) ?? "sim",
    orthosis: (prefers_practice ? null : overview.orthosis) ?? "sim",
    classifier: DEFAULT_CLASSIFIER,
    weights: "",
  });
  const classifiers = useAnswer(commands.methods).value?.classifiers ?? [];
  const choose = (change: Partial<Choices>) => setChoices({ ...choices, ...change });
  const find = (code: string) =>
    overview.participants.find((one) => one.code.toLowerCase() === code.trim().toLowerCase());
  const protocol = choices.protocol === "standard" || choices.protocol === "quick" ? choices.protocol : "file";
  const isMyo = choices.armband !== "sim" && !choices.armband.startsWith("replay:");

  return (
    <form
      className="card new-session"
      onSubmit={(event) => {
        event.preventDefault();
        onStart(choices);
      }}
    >
      <h1>New session</h1>
      <div className="fields">
        <label className="field">
          <span>Participant code</span>
          <input
            required
            autoFocus
            list="participants"
            maxLength={64}
            value={choices.participant}
            onChange={({ target: { value } }) => {
              const side = find(value)?.side;
              // One person's side must not stay chosen for the next.
              const before = find(choices.participant) ? null : choices.side;
              choose({ participant: value, side: side === "left" || side === "right" ? side : before });
            }}
          />
          <datalist id="participants">
            {overview.participants.map(({ id, code }) => (
              <option key={id} value={code} />
            ))}
          </datalist>
          <small>
            {choices.participant.trim() === ""
              ? "Choose one or type a new one. Never a name."
              : find(choices.participant)
                ? "Returning participant"
                : "New participant"}
          </small>
        </label>
        <Choice
          label="Protocol"
          value={protocol}
          options={PROTOCOLS}
          onChange={(name) => choose({ protocol: name === "file" ? "" : name })}
        />
        {protocol === "file" && (
          <PathField label="Protocol file" value={choices.protocol} onChange={(path) => choose({ protocol: path })} />
        )}
        <ArmbandChoice
          spec={choices.armband}
          remembered={overview.armband}
          ports={ports}
          onChange={(armband) => choose({ armband })}
        />
        {isMyo && (
          <Choice
            required
            label="Worn on"
            value={choices.side ?? undefined}
            options={SIDES}
            onChange={(side) => choose({ side })}
          />
        )}
        <OrthosisChoice
          spec={choices.orthosis}
          remembered={overview.orthosis}
          ports={ports}
          onRefresh={onRefresh}
          onChange={(orthosis) => choose({ orthosis })}
        />
        {!isMyo && choices.orthosis !== "sim" && (
          <Notice tone="warning">The real motor will follow EMG that is not the wearer’s. Keep it off any hand.</Notice>
        )}
        {choices.armband === "sim" && choices.orthosis === "sim" && (
          <Notice tone="info">With a simulated wearer this is practice, and stays out of the clinic’s figures.</Notice>
        )}
        <details>
          <summary>For research</summary>
          <SelectField
            label="Classifier"
            value={choices.classifier}
            options={classifiers.map((name) => [name, name === DEFAULT_CLASSIFIER ? `${name} (recommended)` : name])}
            onChange={(classifier) => choose({ classifier, weights: "" })}
          />
          {choices.classifier === "metaemg" && (
            <PathField
              optional
              label="Meta-trained weights, if not the shipped ones"
              value={choices.weights}
              onChange={(weights) => choose({ weights })}
            />
          )}
        </details>
      </div>
      {problem && <Notice tone="danger">{problem}</Notice>}
      {problem && onResume && (
        <button type="button" onClick={() => onResume(choices)}>
          Resume on the devices chosen above
        </button>
      )}
      <button className="primary large">
        {choices.armband === "sim" ? "Start practice session" : "Start session"}
      </button>
    </form>
  );
}
