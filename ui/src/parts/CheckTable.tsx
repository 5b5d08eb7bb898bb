import { CircleCheck, TriangleAlert } from "lucide-react";
import type { Check } from "../bindings";
import { conditionName, counted } from "../words";

/** A check, with a verdict for each condition. */
export function CheckTable({ check: { conditions, results } }: { check: Check }) {
  return (
    <table className="check-table">
      <thead>
        <tr>
          <th>Condition</th>
          <th>Verdict</th>
          <th className="number">Cues answered</th>
          <th className="number">Wrong moves</th>
          <th className="number">Drops</th>
          <th className="number">Delay</th>
        </tr>
      </thead>
      <tbody>
        {conditions.map(({ condition, is_good, is_independent, poor_attempts, ...counts }) => {
          const name = conditionName(condition);
          const delay = results.findLast((result) => conditionName(result.condition) === name)?.delay_s ?? null;
          return (
            <tr key={name}>
              <th scope="row">
                {name}
                {!is_independent && " *"}
              </th>
              <td>
                <span className={is_good ? "verdict good" : "verdict poor"}>
                  {is_good ? <CircleCheck aria-hidden /> : <TriangleAlert aria-hidden />} {is_good ? "Good" : "Poor"}
                  {poor_attempts > 0 && <small>after {counted(poor_attempts, "poor attempt")}</small>}
                </span>
              </td>
              <td className="number">
                {counts.clean_cues} of {counts.movement_cues}
              </td>
              <td className="number">{counts.wrong_moves}</td>
              <td className="number">{counts.drops}</td>
              <td className="number">{delay === null ? "none" : `${delay.toFixed(1)} s`}</td>
            </tr>
          );
        })}
      </tbody>
      <caption>
        A drop is the hand opening unasked.{" "}
        {conditions.every(({ is_independent }) => is_independent)
          ? "These recordings neither taught the model nor chose it."
          : "* These recordings helped to choose the model, so they may flatter it."}
      </caption>
    </table>
  );
}
