import { useCallback, useMemo, useState } from "react";
import { commands, type ImportContents, type ImportOutcome, type Participant, type ReadSettings } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { useCall } from "../calls/useCall";
import { Dialog } from "../parts/Dialog";
import { BrowseButton, TextField } from "../parts/fields";
import { FormDialog } from "../parts/FormDialog";
import { Notice } from "../parts/Notice";
import { INTENTS, INTENT_NAMES, clock, counted } from "../words";
import { ColumnMap } from "./ColumnMap";

/** Reading waits for a pause in the typing. */
const TYPING_MS = 300;

/** What has been said about the file, as typed. */
interface Said {
  path: string;
  columns?: number[];
  rate?: string;
  scale?: string;
  relax?: string;
  open?: string;
  close?: string;
}

/** Null for an empty field, and NaN for what is not a number. */
function numberOf(typed = ""): number | null {
  return typed.trim() === "" ? null : Number(typed.replace(",", "."));
}

function settingsOf(said: Said): ReadSettings {
  const cues = INTENTS.flatMap((intent) => (said[intent]?.trim() ? [`${intent}=${said[intent].trim()}`] : []));
  return {
    rate: numberOf(said.rate),
    scale: numberOf(said.scale),
    columns: said.columns?.join() ?? null,
    cues: cues.join(),
  };
}

interface Props {
  participants: Participant[];
  onReview: (id: number) => void;
  onClose: () => void;
}

export function ImportDialog({ participants, onReview, onClose }: Props) {
  const [said, setSaid] = useState<Said>({ path: "" });
  const [typedCode, setCode] = useState<string>();
  const call = useCall(commands.import);
  const [path, settings] = useMemo(() => [said.path.trim(), settingsOf(said)] as const, [said]);
  const read = useCallback(
    async () => (path === "" ? undefined : commands.previewImport(path, settings)),
    [path, settings],
  );
  const { value: preview, problem, isCurrent } = useAnswer(read, TYPING_MS);
  if (call.value) return <Imported outcome={call.value} onReview={onReview} onClose={onClose} />;

  const code = typedCode ?? preview?.contents?.participant ?? "";
  const isKnown = participants.some((known) => known.code.toLowerCase() === code.trim().toLowerCase());
  const areNumbersBad = [settings.rate, settings.scale].some((number) => number !== null && !Number.isFinite(number));
  const refusal = areNumbersBad
    ? "Write the rate and the counts as plain numbers, or leave them empty."
    : (problem ?? preview?.problem);
  // What was said of one file says nothing of the next.
  const choose = (next: string) => setSaid({ path: next });
  const setting = (key: Exclude<keyof Said, "path" | "columns">, settles: keyof ReadSettings) => ({
    value: said[key] ?? "",
    placeholder: "As in the file",
    className: preview?.setting === settles ? "wanted" : undefined,
    onChange: (value: string) => setSaid({ ...said, [key]: value }),
  });

  return (
    <div className="wide">
      <FormDialog
        title="Import a recording or a bundle"
        action={["Import as a session", "Importing…"]}
        call={call}
        isReady={isCurrent && Boolean(preview?.contents) && !areNumbersBad && code.trim() !== ""}
        onSubmit={() => call.run({ path, participant: code, settings })}
        onClose={onClose}
      >
        <div className="source">
          <TextField label="File or folder" value={said.path} onChange={choose}>
            <BrowseButton name="File" pick={() => commands.pickFile("File to import")} onPicked={choose} />
            <BrowseButton name="Folder" pick={() => commands.pickFolder("Folder to import")} onPicked={choose} />
          </TextField>
          <TextField
            label={`Whose it is${code.trim() === "" ? "" : isKnown ? ": a known code" : ": a new code"}`}
            placeholder="A code, never a name"
            list="known-codes"
            maxLength={64}
            value={code}
            onChange={setCode}
          />
          <datalist id="known-codes">
            {participants.map((known) => (
              <option key={known.id} value={known.code} />
            ))}
          </datalist>
        </div>
        {path === "" ? (
          <Notice tone="info">
            Choose a CSV or other text table, a workbook (xlsx, xls, ods), a MAT, EDF or BDF file, a LibEMG folder, or
            an export of Regrasp. You see how it is read before anything is stored.
          </Notice>
        ) : !isCurrent ? (
          <Notice tone="info">Reading…</Notice>
        ) : refusal ? (
          <Notice tone="danger">{refusal}</Notice>
        ) : (
          preview?.contents && (
            <Notice tone={preview.setting ? "warning" : "good"}>
              {described(preview.contents)}
              <Notes notes={preview.notes} />
            </Notice>
          )
        )}
        {preview?.table && (
          <ColumnMap
            table={preview.table}
            chosen={said.columns}
            onChoose={(columns) => setSaid({ ...said, columns })}
          />
        )}
        {(preview?.table ?? preview?.setting) && (
          <div className="abreast">
            <TextField label="Rows a second (--rate)" {...setting("rate", "rate")} />
            {INTENTS.map((intent) => (
              <TextField
                key={intent}
                label={`${INTENT_NAMES[intent]} is written (--cues)`}
                {...setting(intent, "cues")}
              />
            ))}
            <TextField label="Counts a unit (--scale)" {...setting("scale", "scale")} />
          </div>
        )}
      </FormDialog>
    </div>
  );
}

function described({ channels, stream, rate_hz, duration_s, recordings, cues, origin }: ImportContents): string {
  const signal = `${counted(channels, "channel")} of ${stream} signal at ${Number(rate_hz.toFixed(1))} Hz`;
  const mark = origin === "simulated" || origin === "synthetic" ? ` It is marked as ${origin}.` : "";
  return `${signal}: ${clock(duration_s)} minutes in ${counted(recordings, "recording")}, with ${counted(cues, "cue")}.${mark}`;
}

function Notes({ notes }: { notes: string[] }) {
  return notes.map((note) => <p key={note}>Note: {note}</p>);
}

function Imported({
  outcome: { session, already_stored, notes },
  onReview,
  onClose,
}: { outcome: ImportOutcome } & Omit<Props, "participants">) {
  return (
    <Dialog title={already_stored ? "It was imported before" : "The file is imported"}>
      <Notice tone={already_stored ? "info" : "good"}>
        It is session {session.id}, of <strong>{session.participant}</strong>.
        {already_stored && " Nothing was stored twice."}
        <Notes notes={notes} />
      </Notice>
      <div className="row end">
        <button onClick={onClose}>Close</button>
        <button className="primary" onClick={() => onReview(session.id)}>
          Review it
        </button>
      </div>
    </Dialog>
  );
}
