import { useState } from "react";
import { commands } from "../bindings";
import { BrowseButton, TextField } from "./fields";

let documentsFolder = "";

/** Awaited before the first screen. A suggestion that came later would be joined to what is being typed. */
export async function loadDocumentsFolder(): Promise<void> {
  documentsFolder = await commands.documentsFolder();
}

/** Where to write: among the user's documents under `name`, until they choose somewhere else. */
export function useDestination(name: string): [path: string, choose: (path: string) => void] {
  const [chosen, choose] = useState<string>();
  return [chosen ?? documentsFolder + name, choose];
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
