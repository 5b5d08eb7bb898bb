import type { Review } from "../bindings";
import { CheckTable } from "../parts/CheckTable";
import { Notice } from "../parts/Notice";
import { conditionName, counted } from "../words";
import { moment } from "./wording";

/** The check that the therapist saw last, and all that speaks against it. */
export function ChecksPanel({ review: { checks, format } }: { review: Review }) {
  const { last, is_void, voids, earlier_poor, discarded } = checks;
  const history = [
    ...earlier_poor.map(({ recording, condition, measures: { clean_cues, movement_cues, wrong_moves } }) => [
      `Poor${recording === null ? "" : `, in recording ${recording}`}`,
      `${conditionName(condition)}: ${clean_cues} of ${movement_cues} answered, ${counted(wrong_moves, "wrong move")}`,
    ]),
    ...discarded.map((number) => ["Discarded", `Check recording ${number}`]),
    ...voids.map(([sample, why]) => [`At ${moment(sample / format.rate_hz, 0)}`, why]),
  ];
  return (
    <div className="panel with-aside">
      <section className="card">
        <h2>The last check of the last model</h2>
        {is_void && <Notice tone="warning">It no longer held when the session ended.</Notice>}
        {last ? <CheckTable check={last} /> : <p className="muted">There was none.</p>}
      </section>
      <aside className="card">
        <h2>Earlier checks</h2>
        {history.length === 0 ? (
          <p className="muted">None was poor, discarded or voided.</p>
        ) : (
          <dl className="glossary scroll" tabIndex={0}>
            {history.map(([name, value], index) => (
              <div key={index}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        )}
      </aside>
    </div>
  );
}
