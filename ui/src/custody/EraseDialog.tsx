import { useState } from "react";
import { commands } from "../bindings";
import { useCall } from "../calls/useCall";
import { TextField } from "../parts/fields";
import { DoneDialog, FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";
import { counted } from "../words";

export function EraseDialog({ code, onErased, onClose }: { code: string; onErased: () => void; onClose: () => void }) {
  const [typed, setTyped] = useState("");
  const call = useCall(commands.erase);
  if (call.value) {
    const { sessions, held_by, unchecked } = call.value;
    return (
      <DoneDialog title="The participant is erased" onClose={onErased}>
        <Notice tone="good">
          The store holds nothing more of <strong>{code}</strong> or their {counted(sessions ?? 0, "session")}.
          {held_by.length + unchecked.length === 0 && " No backup holds them."}
        </Notice>
        <Paths paths={held_by} advice="These backups still hold them. Delete the files to finish the erasure:" />
        <Paths
          paths={unchecked}
          advice="These backups were not found or could not be read. If they still exist, they may hold them:"
        />
        <p>Exports, reports and copies made by hand are not tracked.</p>
      </DoneDialog>
    );
  }
  return (
    <FormDialog
      title="Erase this participant"
      action={["Erase for good", "Erasing…"]}
      call={call}
      isReady={typed.trim().toLowerCase() === code.toLowerCase()}
      isDestructive
      onSubmit={() => call.run(code)}
      onClose={onClose}
    >
      <Notice tone="warning">
        Every session, model, form and note of <strong>{code}</strong> is removed from the store. This cannot be undone.
      </Notice>
      <TextField label="Type the code to confirm" value={typed} onChange={setTyped} />
    </FormDialog>
  );
}

function Paths({ paths, advice }: { paths: string[]; advice: string }) {
  if (paths.length === 0) return null;
  return (
    <Notice tone="warning">
      {advice}
      <ul className="paths">
        {paths.map((path) => (
          <li key={path}>{path}</li>
        ))}
      </ul>
    </Notice>
  );
}
