import { commands } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { useCall } from "../calls/useCall";
import { DestinationField, useDestination } from "../parts/Destination";
import { DoneDialog, FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";

const save = (path: string) => commands.saveLog(path).then(() => path);

/** Saves the app's log as one file, to go with a bug report. */
export function LogDialog({ onClose }: { onClose: () => void }) {
  const folder = useAnswer(commands.logFolder).value;
  const [path, setPath] = useDestination("regrasp-log.txt");
  const call = useCall(save);
  if (call.value) {
    return (
      <DoneDialog title="The log is saved" onClose={onClose}>
        <Notice tone="good">Send {call.value} with a few words on what happened, and when.</Notice>
      </DoneDialog>
    );
  }
  return (
    <FormDialog
      title="Log for a bug report"
      action={["Save the log", "Saving…"]}
      call={call}
      isReady={path.trim() !== ""}
      onSubmit={() => call.run(path.trim())}
      onClose={onClose}
    >
      <p>
        It lists what Regrasp and the motor did on the last seven days of use. It holds no participant codes, answers,
        notes or EMG.
      </p>
      <DestinationField label="New file" path={path} onChange={setPath} />
      <small>{folder && `Regrasp keeps it in ${folder}`}</small>
    </FormDialog>
  );
}
