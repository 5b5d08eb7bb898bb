import { FolderOpen } from "lucide-react";
import { useId } from "react";
import { commands } from "../bindings";

interface Props {
  label: string;
  value: string;
  optional?: boolean;
  onChange: (path: string) => void;
}

export function PathField({ label, value, optional = false, onChange }: Props) {
  const id = useId();
  const browse = () => commands.pickFile(label).then((path) => path !== null && onChange(path));
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input id={id} required={!optional} value={value} onChange={(event) => onChange(event.target.value)} />
        <button type="button" onClick={() => void browse()}>
          <FolderOpen aria-hidden /> Browse
        </button>
      </div>
    </div>
  );
}
