import { useState } from "react";
import { commands, type AmendmentRequest, type Change, type Review } from "../bindings";
import { useCall } from "../calls/useCall";
import { Choice } from "../parts/Choice";
import { TextField } from "../parts/fields";
import { FormDialog } from "../parts/FormDialog";
import { INTENTS, INTENT_NAMES } from "../words";
import { moment, secondsOf } from "./wording";

/** An amendment that has yet to be given its author and its text. */
export type Proposal = Pick<AmendmentRequest, "change" | "span_s">;

const WORDS: Record<Change["kind"], { title: string; effect: string }> = {
  note: { title: "Add a note", effect: "Write no names." },
  exclusion: { title: "Exclude a stretch", effect: "It is left out of the measures and of later training." },
  cue: { title: "Correct a cue", effect: "The measures and later training take this cue for the stretch." },
  withdrawal: { title: "Withdraw an amendment", effect: "It stays on record, and no longer counts." },
};

/** Saves typing them again, for as long as the app is open. */
const remembered = { author: "" };

interface Props {
  id: number;
  proposal: Proposal;
  onAmended: (review: Review) => void;
  onClose: () => void;
}

export function AmendDialog({ id, proposal, onAmended, onClose }: Props) {
  const [change, setChange] = useState(proposal.change);
  const [times, setTimes] = useState(proposal.span_s?.map((seconds) => moment(seconds)));
  const [author, setAuthor] = useState(remembered.author);
  const [text, setText] = useState("");
  const call = useCall((request: AmendmentRequest) =>
    commands.amend(id, request).then((review) => {
      remembered.author = request.author;
      onAmended(review);
      onClose();
    }),
  );
  // A time that was left as proposed keeps the digits that are not shown.
  const [start, end] = (times ?? []).map((typed, edge) => {
    const proposed = proposal.span_s?.[edge];
    return proposed !== undefined && typed === moment(proposed) ? proposed : secondsOf(typed);
  });
  const span_s: Proposal["span_s"] = start !== undefined && end !== undefined ? [start, end] : null;
  const areTimesBad = times !== undefined && !span_s;

  return (
    <FormDialog
      title={WORDS[change.kind].title}
      action={["Save", "Saving…"]}
      call={call}
      isReady={author.trim() !== "" && text.trim() !== "" && !areTimesBad}
      onSubmit={() => call.run({ change, span_s, author, text })}
      onClose={onClose}
    >
      <p>{WORDS[change.kind].effect} The samples do not change, and this is kept with your initials and the date.</p>
      <TextField
        label={change.kind === "note" ? "Note" : "Reason"}
        value={text}
        maxLength={10_000}
        onChange={setText}
      />
      {change.kind === "cue" && (
        <Choice
          label="What was really asked for"
          value={change.intent}
          options={INTENTS.map((intent) => [intent, INTENT_NAMES[intent]] as const)}
          onChange={(intent) => setChange({ kind: "cue", intent })}
        />
      )}
      <div className="abreast">
        {times?.map((typed, edge) => (
          <TextField
            key={edge}
            label={edge === 0 ? "Start" : "End"}
            value={typed}
            aria-invalid={secondsOf(typed) === undefined}
            onChange={(value) => setTimes(times.with(edge, value))}
          />
        ))}
        <TextField label="Your initials" value={author} maxLength={64} onChange={setAuthor} />
      </div>
      {areTimesBad && <p className="problem">Write a time as 1:23.5 or as 83.5.</p>}
    </FormDialog>
  );
}
