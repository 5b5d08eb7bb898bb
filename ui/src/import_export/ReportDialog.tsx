import { commands, type ReportRequest, type SessionSummary } from "../bindings";
import { useCall } from "../calls/useCall";
import { DestinationField, useDestination } from "../parts/Destination";
import { DoneDialog, FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";

const write = (request: ReportRequest) => commands.report(request).then(() => request.path);

export function ReportDialog({ session, onClose }: { session: SessionSummary; onClose: () => void }) {
  const [path, setPath] = useDestination(`regrasp-session-${session.id}.pdf`);
  const call = useCall(write);
  if (call.value) {
    return (
      <DoneDialog title="The report is written" onClose={onClose}>
        <Notice tone="good">Open or print it from {call.value}</Notice>
      </DoneDialog>
    );
  }
  return (
    <FormDialog
      title="Report for the chart"
      action={["Write the report", "Writing…"]}
      call={call}
      isReady={path.trim() !== ""}
      onSubmit={() => call.run({ session: session.id, path: path.trim() })}
      onClose={onClose}
    >
      <p>One or two pages with this session's scores, results and notes.</p>
      <DestinationField label="New PDF file" path={path} onChange={setPath} />
    </FormDialog>
  );
}
