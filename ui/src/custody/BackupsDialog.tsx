import { useEffect, useState } from "react";
import { commands, type Backup } from "../bindings";
import { useCall } from "../calls/useCall";
import { Dialog } from "../parts/Dialog";
import { BrowseButton, TextField } from "../parts/fields";
import { DoneDialog, FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";
import { counted, dateAndTime } from "../words";

export function BackupsDialog({ onClose }: { onClose: () => void }) {
  const { run: list, value: backups, problem } = useCall(commands.backups);
  const backUp = useCall(commands.backUp);
  const [folder, setFolder] = useState("");
  const [toRestore, setToRestore] = useState<string>();
  useEffect(() => list(), [list, backUp.value]);

  if (toRestore !== undefined)
    return <RestoreDialog chosen={toRestore} onRestored={onClose} onClose={() => setToRestore(undefined)} />;
  const failure = backUp.problem ?? problem;
  return (
    <Dialog title="Backups">
      <TextField
        label="Folder for a new backup, best on another disk"
        placeholder="Beside the store"
        value={folder}
        onChange={setFolder}
      >
        <BrowseButton name="Browse" pick={() => commands.pickFolder("Folder for the backup")} onPicked={setFolder} />
        <button className="primary" disabled={backUp.busy} onClick={() => backUp.run(folder.trim() || null)}>
          Back up now
        </button>
      </TextField>
      {backUp.busy ? (
        <p role="status">Copying the store…</p>
      ) : failure ? (
        <Notice tone="danger">{failure}</Notice>
      ) : (
        backUp.value && <Notice tone="good">Backed up to {backUp.value}</Notice>
      )}
      {backups?.length === 0 && (
        <p className="muted">There is no backup yet. One file holds every participant and session.</p>
      )}
      {backups && backups.length > 0 && (
        <ol className="amendments scroll" aria-label="Backups, newest first" tabIndex={0}>
          {backups.map((backup) => (
            <Listed key={backup.path} backup={backup} onRestore={() => setToRestore(backup.path)} />
          ))}
        </ol>
      )}
      <div className="row end">
        <button onClick={() => setToRestore("")}>Restore another file</button>
        <button onClick={onClose}>Close</button>
      </div>
    </Dialog>
  );
}

function Listed({ backup: { path, made_at_s, bytes }, onRestore }: { backup: Backup; onRestore: () => void }) {
  return (
    <li className="row">
      <div className="spacer">
        <p>
          {made_at_s === null || bytes === null
            ? "Not found: moved, deleted or on a disk that is not attached"
            : `${dateAndTime(new Date(1000 * made_at_s).toISOString())}, ${(bytes / 1e6).toFixed(1)} MB`}
        </p>
        <small>{path}</small>
      </div>
      <button className="small" disabled={bytes === null} onClick={onRestore}>
        Restore this
      </button>
    </li>
  );
}

function RestoreDialog({
  chosen,
  onRestored,
  onClose,
}: {
  chosen: string;
  onRestored: () => void;
  onClose: () => void;
}) {
  const [path, setPath] = useState(chosen);
  const call = useCall(commands.restore);
  if (call.value) {
    return (
      <DoneDialog title="The backup is restored" onClose={onRestored}>
        <Notice tone="good">The store now holds {counted(call.value.sessions, "session")}.</Notice>
        <p>What it held before is kept in {call.value.former}</p>
      </DoneDialog>
    );
  }
  return (
    <FormDialog
      title="Restore a backup"
      action={["Replace the store", "Restoring…"]}
      call={call}
      isReady={path.trim() !== ""}
      isDestructive
      onSubmit={() => call.run(path.trim())}
      onClose={onClose}
    >
      <Notice tone="warning">
        The store goes back to how it was: later sessions leave it, and anyone erased since comes back. What it holds
        now is first kept as another backup.
      </Notice>
      <TextField label="Backup file" value={path} onChange={setPath}>
        <BrowseButton name="Browse" pick={() => commands.pickFile("Backup to restore")} onPicked={setPath} />
      </TextField>
    </FormDialog>
  );
}
