import type { Quality } from "../bindings";
import { INTENTS, INTENT_NAMES, counted, percent } from "../words";

/** What each cue's samples were taken for. */
export function Confusion({ confusion }: Pick<Quality, "confusion">) {
  return (
    <table className="confusion">
      <thead>
        <tr>
          <td />
          {INTENTS.map((intent) => (
            <th key={intent}>as {intent}</th>
          ))}
        </tr>
      </thead>
      <tbody>
        {INTENTS.map((cued, row) => {
          const counts = confusion[row] ?? [];
          const all = counts.reduce((sum: number, count) => sum + count, 0);
          return (
            <tr key={cued}>
              <th scope="row">{INTENT_NAMES[cued]}</th>
              {counts.map((count, column) => (
                <td
                  key={column}
                  className={column === row ? "right" : "wrong"}
                  title={counted(count, "sample")}
                  style={{ "--share": all ? Math.sqrt(count / all) : 0 } as React.CSSProperties}
                >
                  {all ? percent(count / all) : "–"}
                </td>
              ))}
            </tr>
          );
        })}
      </tbody>
    </table>
  );
}
