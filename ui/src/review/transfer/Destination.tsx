import { useCallback, useState } from "react";
import { commands } from "../commands";
import { BrowseButton, TextField } from "../fields";
import { useAnswer } from "../useAnswer";

/** Where to write: among the user's documents under `name`, until they choose somewhere else. */
export function useDestination(name: string): [path: string, choose: (path: string) => void] {
  const suggested = useAnswer(useCallback(() => commands.suggestPath(name), [name]));
  const [chosen, choose] = useState<string>();
  return [chosen ?? suggested.value ?? "", choose];
}

export function DestinationField({
  label,
  path,
  onChange,
}: {
  label: string;
  path: string;
  onChange: (path: string) => void;
}) {
  return (
    <TextField label={label} value={path} onChange={onChange}>
      <BrowseButton name="Browse" pick={() => commands.pickNewPath(label, path)} onPicked={onChange} />
    </TextField>
  );
}
