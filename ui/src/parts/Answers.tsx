// The questions of the intake and closing forms, as a session and its review both show them.

import { useId, type ReactNode } from "react";
import { commands, type Field, type Form } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { Choice } from "./Choice";

export const FORMS = [
  ["intake", "Before the session"],
  ["doffing", "After the session"],
] as const;

export function useFields(): Field[] {
  return useAnswer(commands.formFields).value ?? [];
}

/** One form's fields under their headings. */
export function FormGroups({ form, children }: { form: Form; children: (field: Field) => ReactNode }) {
  const own = useFields().filter((field) => field.form === form);
  return (
    <div className={`form ${form}`}>
      {[...new Set(own.map((field) => field.group))].map((group) => (
        <fieldset key={group}>
          <legend>{group}</legend>
          {own.filter((field) => field.group === group).map(children)}
        </fieldset>
      ))}
    </div>
  );
}

interface Props {
  field: Field;
  value: string;
  /** A few words after the question. */
  hint?: ReactNode;
  problem?: string;
  onChange: (value: string) => void;
}

export function AnswerField({ field: { label, kind }, value, hint, problem, onChange }: Props) {
  const id = useId();
  if (kind.type === "choice") {
    const options = kind.options.map((option) => [option, option.charAt(0).toUpperCase() + option.slice(1)] as const);
    return <Choice {...{ label, hint, value, options, onChange }} />;
  }
  const common = { id, value, "aria-invalid": problem !== undefined, "aria-describedby": problem && `${id}-problem` };
  return (
    <div className={`field ${kind.type}`}>
      <label htmlFor={id}>
        {label} {kind.type === "number" && kind.max < 100 && <small>0 to {kind.max}</small>}
      </label>
      {kind.type === "number" && hint}
      {kind.type === "number" ? (
        <input {...common} inputMode="numeric" onChange={(event) => onChange(event.target.value)} />
      ) : (
        <textarea {...common} rows={1} onChange={(event) => onChange(event.target.value)} />
      )}
      {problem && (
        <span id={`${id}-problem`} className="problem" role="alert">
          Not saved. {problem}
        </span>
      )}
    </div>
  );
}
