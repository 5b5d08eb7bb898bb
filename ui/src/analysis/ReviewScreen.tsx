import { FileOutput, FileText } from "lucide-react";
import { useCallback, useState } from "react";
import { commands, type Review } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { ExportDialog } from "../import_export/ExportDialog";
import { ReportDialog } from "../import_export/ReportDialog";
import { Awaited, Heading, Page } from "../parts/Page";
import { SourceBadge } from "../parts/SourceBadge";
import { STATUS_NAMES, dateAndTime } from "../words";
import { AmendDialog, type Proposal } from "./AmendDialog";
import { ChecksPanel } from "./ChecksPanel";
import { ComparePanel } from "./ComparePanel";
import { FormsDialog } from "./FormsDialog";
import { LikenessPanel } from "./LikenessPanel";
import { NotesPanel } from "./NotesPanel";
import { ResultsPanel } from "./ResultsPanel";
import { TimelinePanel } from "./timeline/TimelinePanel";

const TABS = ["Timeline", "Results", "Checks", "Compare", "Synthetic EMG", "Notes"] as const;

export function ReviewScreen({ id, onBack }: { id: number; onBack: () => void }) {
  const opened = useAnswer(useCallback(() => commands.openReview(id), [id]));
  const [amended, setAmended] = useState<Review>();
  const [tab, setTab] = useState<(typeof TABS)[number]>("Timeline");
  const [dialog, setDialog] = useState<"export" | "report" | "forms" | Proposal>();
  const review = amended ?? opened.value;
  const close = () => setDialog(undefined);

  if (!review) {
    return (
      <Page actions={null} dialog={null}>
        <Heading title={`Session ${id}`} onBack={onBack} />
        <Awaited what="Opening the session" problem={opened.problem} />
      </Page>
    );
  }
  const { session } = review;
  // What was measured before an exclusion or a correction no longer holds after it.
  const basis = review.amendments.filter((one) => !one.is_withdrawn && ["exclusion", "cue"].includes(one.change.kind));
  return (
    <Page
      actions={
        <>
          <button onClick={() => setDialog("export")}>
            <FileOutput aria-hidden /> Export
          </button>
          <button onClick={() => setDialog("report")}>
            <FileText aria-hidden /> PDF report
          </button>
        </>
      }
      dialog={
        dialog === "export" ? (
          <ExportDialog session={session} onClose={close} />
        ) : dialog === "report" ? (
          <ReportDialog session={session} onClose={close} />
        ) : dialog === "forms" ? (
          <FormsDialog review={review} onCorrected={setAmended} onClose={close} />
        ) : (
          dialog && <AmendDialog id={id} proposal={dialog} onAmended={setAmended} onClose={close} />
        )
      }
    >
      <Heading title={session.participant} onBack={onBack}>
        <span className="muted">
          Session {id}, {dateAndTime(session.started_at)}
          {session.status !== "complete" && `, ${STATUS_NAMES[session.status].toLowerCase()}`}
        </span>
        <SourceBadge session={session} />
        <span className="spacer" />
        <nav className="tabs" aria-label="Parts of the review">
          {TABS.map((name) => (
            <button key={name} aria-current={name === tab} onClick={() => setTab(name)}>
              {name}
            </button>
          ))}
        </nav>
      </Heading>
      <TimelinePanel review={review} isShown={tab === "Timeline"} onAmend={setDialog} />
      {tab === "Results" && <ResultsPanel review={review} onCompare={() => setTab("Compare")} />}
      {tab === "Checks" && <ChecksPanel review={review} />}
      <ComparePanel key={basis.map(({ number }) => number).join()} review={review} isShown={tab === "Compare"} />
      {tab === "Synthetic EMG" && <LikenessPanel session={session} />}
      {tab === "Notes" && <NotesPanel review={review} onAmend={setDialog} onCorrectForms={() => setDialog("forms")} />}
    </Page>
  );
}
