import { useId, type ReactNode } from "react";

interface Props<Value extends string> {
  label: string;
  /** A few words after the label. */
  hint?: ReactNode;
  required?: boolean;
  value: Value | undefined;
  options: readonly (readonly [Value, string])[];
  onChange: (value: Value) => void;
}

/** A row of radio buttons. Unlike a drop-down, it never takes Escape away from the Stop. */
export function Choice<Value extends string>({ label, hint, required, value, options, onChange }: Props<Value>) {
  const id = useId();
  return (
    <div className="field" role="radiogroup" aria-labelledby={id}>
      <span id={id}>{label}</span>
      {hint}
      <div className="choice">
        {options.map(([option, name]) => (
          <label key={option}>
            <input
              type="radio"
              name={id}
              required={required}
              checked={option === value}
              onChange={() => onChange(option)}
            />
            <span>{name}</span>
          </label>
        ))}
      </div>
    </div>
  );
}
