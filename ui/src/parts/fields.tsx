import { useId, type InputHTMLAttributes, type ReactNode } from "react";

interface TextProps extends Omit<InputHTMLAttributes<HTMLInputElement>, "onChange"> {
  label: string;
  value: string;
  onChange: (value: string) => void;
  /** Buttons beside the field. */
  children?: ReactNode;
}

export function TextField({ label, onChange, children, ...input }: TextProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input id={id} autoComplete="off" {...input} onChange={(event) => onChange(event.target.value)} />
        {children}
      </div>
    </div>
  );
}

interface SelectProps {
  label: string;
  value: string;
  options: readonly (readonly [value: string, name: string])[];
  onChange: (value: string) => void;
}

export function SelectField({ label, value, options, onChange }: SelectProps) {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.target.value)}>
        {options.map(([option, name]) => (
          <option key={option} value={option}>
            {name}
          </option>
        ))}
      </select>
    </div>
  );
}

export function CheckField({
  label,
  checked,
  onChange,
}: {
  label: string;
  checked: boolean;
  onChange: (checked: boolean) => void;
}) {
  return (
    <label className="check">
      <input type="checkbox" checked={checked} onChange={(event) => onChange(event.target.checked)} />
      {label}
    </label>
  );
}

/** Opens one of the system's file choosers. */
export function BrowseButton({
  name,
  pick,
  onPicked,
}: {
  name: string;
  pick: () => Promise<string | null>;
  onPicked: (path: string) => void;
}) {
  return (
    <button type="button" onClick={() => void pick().then((path) => path !== null && onPicked(path))}>
      {name}…
    </button>
  );
}
