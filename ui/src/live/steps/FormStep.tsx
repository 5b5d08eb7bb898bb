import { memo, useEffect, useId, useRef, useState } from "react";
import { commands, type Field, type Form, type View } from "../../bindings";
import { failureOf } from "../../calls/failure";
import { useCall } from "../../calls/useCall";
import { Choice } from "../../parts/Choice";
import { FormPicture } from "../../parts/pictures";
import { Guide } from "./Guide";

const GUIDES = {
  intake: {
    title: "Consent and screening",
    instructions: [
      "Explain the session and ask for consent. Then screen the arm and look at the skin.",
      "Each answer is saved as you give it. Only consent is required.",
    ],
  },
  doffing: {
    title: "Take everything off",
    instructions: [
      "Take off the orthosis, then the armband, and look at the skin under both.",
      "Each answer is saved as you give it.",
    ],
  },
};

export function FormStep({ form, view }: { form: Form; view: View }) {
  const { run, value: fields = [] } = useCall(commands.formFields);
  useEffect(run, [run]);
  const own = fields.filter((field) => field.form === form);
  return (
    <Guide {...GUIDES[form]} picture={<FormPicture />}>
      <div className={`form ${form}`}>
        {[...new Set(own.map((field) => field.group))].map((group) => (
          <fieldset key={group}>
            <legend>{group}</legend>
            {own
              .filter((field) => field.group === group)
              .map((field) => (
                <Question key={field.key} field={field} saved={view.form[field.key] ?? ""} />
              ))}
          </fieldset>
        ))}
      </div>
    </Guide>
  );
}

const Question = memo(function Question({ field: { key, label, kind }, saved }: { field: Field; saved: string }) {
  const id = useId();
  const [typed, setTyped] = useState(saved);
  const [problem, setProblem] = useState<string>();
  // One at a time, or an earlier keystroke could be stored last.
  const saving = useRef(Promise.resolve());
  const save = (value: string) => {
    setTyped(value);
    saving.current = saving.current
      .then(() => commands.act({ type: "set_field", key, value }))
      .then(
        () => setProblem(undefined),
        (thrown: unknown) => setProblem(failureOf(thrown).message),
      );
  };

  if (kind.type === "choice") {
    const options = kind.options.map((option) => [option, option.charAt(0).toUpperCase() + option.slice(1)] as const);
    return <Choice label={label} value={typed} options={options} onChange={save} />;
  }
  const common = {
    id,
    value: typed,
    "aria-invalid": problem !== undefined,
    "aria-describedby": problem && `${id}-problem`,
  };
  return (
    <div className={`field ${kind.type}`}>
      <label htmlFor={id}>
        {label} {kind.type === "number" && kind.max < 100 && <small>0 to {kind.max}</small>}
      </label>
      {kind.type === "number" ? (
        <input {...common} inputMode="numeric" onChange={(event) => save(event.target.value)} />
      ) : (
        <textarea {...common} rows={1} onChange={(event) => save(event.target.value)} />
      )}
      {problem && (
        <span id={`${id}-problem`} className="problem" role="alert">
          Not saved. {problem}
        </span>
      )}
    </div>
  );
});
