import { useEffect, useState } from "react";
import { commands, type Document, type Size, type Study } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { useCall } from "../calls/useCall";
import { Choice } from "../parts/Choice";
import { useDestination } from "../parts/Destination";
import { BrowseButton, SelectField, TextField } from "../parts/fields";
import { JobProgress } from "../parts/JobProgress";
import { Notice } from "../parts/Notice";
import { Heading, Page } from "../parts/Page";
import { DocumentView } from "./DocumentView";

const SIZES = [
  ["tiny", "Seconds"],
  ["default", "Minutes"],
  ["paper", "The paper’s"],
] as const;
const SOURCES = [
  ["store", "Our sessions"],
  ["folder", "A folder of data sets"],
] as const;

/** Runs the experiment of a published method, and shows its report. */
export function StudiesScreen({ onBack }: { onBack: () => void }) {
  const studies = useAnswer(commands.studies).value ?? [];
  const [study, setStudy] = useState<Study>("metaemg");
  const [size, setSize] = useState<Size>("default");
  const [source, setSource] = useState<"store" | "folder">("store");
  const [data, setData] = useState("");
  const [folder, setFolder] = useDestination(`study-${study}-${size}`);
  const job = useCall((work: () => Promise<Document>) => work());
  useEffect(() => () => void commands.cancelJob(), []);

  return (
    <Page actions={null} dialog={null}>
      <Heading title="Studies" onBack={onBack} />
      <div className="panel studies">
        <form
          className="card"
          onSubmit={(event) => {
            event.preventDefault();
            job.run(() => commands.runStudy({ study, size, data: source === "folder" ? data : null, folder }));
          }}
        >
          <div className="fields" inert={job.busy}>
            <SelectField
              label="Method"
              value={study}
              options={studies.map((one) => [one.study, one.title] as const)}
              onChange={(name) => setStudy(name as Study)}
            />
            <Choice label="Size" value={size} options={SIZES} onChange={setSize} />
            <Choice label="Data" value={source} options={SOURCES} onChange={setSource} />
            {source === "folder" && <FolderField label="Data folder" path={data} onChange={setData} />}
            <FolderField label="Report folder" path={folder} onChange={setFolder} />
          </div>
          <div className="row">
            <button className="primary" disabled={job.busy}>
              Run the study
            </button>
            <button type="button" disabled={job.busy} onClick={() => job.run(() => commands.studyReport(folder))}>
              Show its report
            </button>
          </div>
        </form>
        <section className="card">
          {job.busy && <JobProgress label="The study's work" />}
          {job.problem && <Notice tone="danger">{job.problem}</Notice>}
          {job.value && !job.busy ? (
            <DocumentView document={job.value} />
          ) : (
            <>
              <p>{studies.find((one) => one.study === study)?.about}</p>
              <p className="muted">
                The report is shown here, and kept in its folder as PDF and JSON. Cancelling or leaving this page stops
                the study. Run it again with the same folder, and it goes on from there.
              </p>
            </>
          )}
        </section>
      </div>
    </Page>
  );
}

function FolderField({ label, path, onChange }: { label: string; path: string; onChange: (path: string) => void }) {
  return (
    <TextField label={label} value={path} onChange={onChange} required>
      <BrowseButton name="Browse" pick={() => commands.pickFolder(label)} onPicked={onChange} />
    </TextField>
  );
}
