import { FolderOpen } from "lucide-react";
import { useId } from "react";
import { api } from "../api";

export function PathField({
  label,
  value,
  onChange,
}: {
  label: string;
  value: string;
  onChange: (path: string) => void;
}) {
  const id = useId();
  const browse = () => api.pickFile(label).then((path) => path !== null && onChange(path));
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <div className="row">
        <input id={id} required value={value} onChange={(event) => onChange(event.target.value)} />
        <button type="button" onClick={() => void browse()}>
          <FolderOpen aria-hidden /> Browse
        </button>
      </div>
    </div>
  );
}
