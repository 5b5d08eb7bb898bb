import { useState } from "react";
import { commands, type ExportFormat, type ExportRequest, type SessionSummary } from "../bindings";
import { useCall } from "../calls/useCall";
import { Choice } from "../parts/Choice";
import { DestinationField, useDestination } from "../parts/Destination";
import { CheckField } from "../parts/fields";
import { DoneDialog, FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";

const FORMATS = [
  ["csv", "CSV"],
  ["edf", "EDF+"],
  ["bids", "BIDS"],
  ["bundle", "Bundle"],
] as const;

const USES: Record<ExportFormat, string> = {
  csv: "A table for each recording, for spreadsheets, Python, R and MATLAB.",
  edf: "A file for each recording with its cues as annotations, for MNE and EDFbrowser.",
  bids: "A BIDS EMG dataset, to share or publish. Export more sessions into the same folder to add them.",
  bundle: "One file with the whole session and its models, which another Regrasp imports.",
};

const write = (request: ExportRequest) => commands.export(request).then(() => request.path);

export function ExportDialog({ session, onClose }: { session: SessionSummary; onClose: () => void }) {
  const [format, setFormat] = useState<ExportFormat>("csv");
  const [privacy, setPrivacy] = useState({ omit_text: false, shift_dates: false });
  const [path, setPath] = useDestination(
    `regrasp-session-${session.id}${format === "bundle" ? ".regrasp" : `-${format}`}`,
  );
  const call = useCall(write);
  if (call.value) {
    return (
      <DoneDialog title="The session is exported" onClose={onClose}>
        <Notice tone="good">Written to {call.value}</Notice>
      </DoneDialog>
    );
  }
  return (
    <FormDialog
      title="Export this session"
      action={["Write the export", "Writing…"]}
      call={call}
      isReady={path.trim() !== ""}
      onSubmit={() => call.run({ session: session.id, format, path: path.trim(), privacy })}
      onClose={onClose}
    >
      <Choice label="Format" value={format} options={FORMATS} onChange={setFormat} />
      <p className="muted use">{USES[format]}</p>
      <DestinationField label={format === "bundle" ? "New file" : "New folder"} path={path} onChange={setPath} />
      <CheckField
        label="Leave out typed text: notes, reasons and initials"
        checked={privacy.omit_text}
        onChange={(omit_text) => setPrivacy({ ...privacy, omit_text })}
      />
      <CheckField
        label="Shift dates, keeping the time between visits"
        checked={privacy.shift_dates}
        onChange={(shift_dates) => setPrivacy({ ...privacy, shift_dates })}
      />
    </FormDialog>
  );
}
