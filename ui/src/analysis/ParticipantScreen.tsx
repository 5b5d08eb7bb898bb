import { Trash2 } from "lucide-react";
import { useCallback, useState } from "react";
import { commands, type Visit } from "../bindings";
import { useAnswer } from "../calls/useAnswer";
import { EraseDialog } from "../custody/EraseDialog";
import { Awaited, Heading, Page } from "../parts/Page";
import { SourceBadge } from "../parts/SourceBadge";
import { counted, dateAndTime } from "../words";
import { Trends, mostBlocks } from "./Trends";
import { MEASURES } from "./wording";

const LISTS = [
  ["clinic", "In the clinic"],
  ["practice", "Practice, simulated"],
] as const;

const SCORES: [name: string, value: (visit: Visit) => string | number | null][] = [
  ["Fugl-Meyer", (visit) => visit.fm_ue],
  ["ARAT", (visit) => visit.arat],
  ["Ashworth", (visit) => visit.ashworth_fingers],
  ["Blocks alone", (visit) => mostBlocks(visit, false)],
  ["Blocks assisted", (visit) => mostBlocks(visit, true)],
];

interface Props {
  code: string;
  onReview: (id: number) => void;
  onBack: () => void;
}

/** One participant, from visit to visit. */
export function ParticipantScreen({ code, onReview, onBack }: Props) {
  const { value: visits, problem } = useAnswer(useCallback(() => commands.visits(code), [code]));
  const [list, setList] = useState<"clinic" | "practice">("clinic");
  const [isErasing, setErasing] = useState(false);
  return (
    <Page
      actions={
        <button onClick={() => setErasing(true)}>
          <Trash2 aria-hidden /> Erase this participant
        </button>
      }
      dialog={isErasing && <EraseDialog code={code} onErased={onBack} onClose={() => setErasing(false)} />}
    >
      <Heading title={code} onBack={onBack}>
        <span className="spacer" />
        {visits && (
          <nav className="tabs" aria-label="Sessions to show">
            {LISTS.map(([key, name]) => (
              <button key={key} aria-current={key === list} onClick={() => setList(key)}>
                {name}: {visits[key].length}
              </button>
            ))}
          </nav>
        )}
      </Heading>
      {!visits ? (
        <Awaited what="Measuring the sessions" problem={problem} />
      ) : visits[list].length === 0 ? (
        <section className="card empty">
          <h2>{list === "clinic" ? "No visits yet" : "No practice sessions"}</h2>
          <p>
            {list === "clinic"
              ? `Simulated EMG says nothing of a person, so this page leaves out ${counted(visits.practice.length, "practice session")}. Run a session with the armband, or import a recording.`
              : "Every session of this participant has a person's EMG."}
          </p>
        </section>
      ) : (
        <section className="card panel scroll">
          <Trends visits={visits[list]} />
          <VisitTable visits={visits[list]} onReview={onReview} />
        </section>
      )}
    </Page>
  );
}

function VisitTable({ visits, onReview }: { visits: Visit[]; onReview: (id: number) => void }) {
  const measures = MEASURES.filter(([name]) => name !== "95% interval");
  return (
    <table className="listing">
      <thead>
        <tr>
          <th>Visit</th>
          {[...measures, ...SCORES].map(([name]) => (
            <th key={name} className="number">
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>
        {visits.map((visit, index) => (
          <tr key={visit.session.id}>
            <th scope="row">
              <button className="link" title="Review this session" onClick={() => onReview(visit.session.id)}>
                {index + 1}. {dateAndTime(visit.session.started_at)}
              </button>{" "}
              <SourceBadge session={visit.session} />
            </th>
            {[
              ...measures.map(([, value]) => visit.quality && value(visit.quality)),
              ...SCORES.map(([, value]) => value(visit)),
            ].map((cell, column) => (
              <td key={column} className="number">
                {cell ?? "–"}
              </td>
            ))}
          </tr>
        ))}
      </tbody>
    </table>
  );
}
