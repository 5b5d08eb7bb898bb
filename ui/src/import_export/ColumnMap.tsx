import type { ColumnRole, TablePreview } from "../bindings";

const ROLE_NAMES: Record<ColumnRole, string> = { time: "Time", cue: "Cue", channel: "EMG", unused: "Unused" };
const SHOWN_ROWS = 3;

interface Props {
  table: TablePreview;
  /** The columns ticked as channels, counted from 1, once the reader's own choice has been changed. */
  chosen: number[] | undefined;
  onChoose: (columns: number[]) => void;
}

/** The first rows of a file, and what each column is taken for. */
export function ColumnMap({ table: { columns, rows }, chosen, onChoose }: Props) {
  const channels = chosen ?? columns.flatMap(({ role }, index) => (role === "channel" ? [index + 1] : []));
  const toggle = (place: number) =>
    onChoose(
      channels.includes(place)
        ? channels.filter((other) => other !== place)
        : [...channels, place].sort((a, b) => a - b),
    );
  return (
    <div className="columns" tabIndex={0} role="group" aria-label="The first rows">
      <table>
        <caption>Tick the columns that hold EMG (--columns)</caption>
        <thead>
          <tr>
            {columns.map(({ name, role }, index) => {
              const isChannel = channels.includes(index + 1);
              const shown = isChannel ? "channel" : role === "channel" ? "unused" : role;
              return (
                <th key={index} data-role={shown}>
                  <label className="check">
                    <input
                      type="checkbox"
                      aria-label={`Column ${index + 1} holds EMG`}
                      checked={isChannel}
                      onChange={() => toggle(index + 1)}
                    />
                    {ROLE_NAMES[shown]}
                  </label>
                  {name || `column ${index + 1}`}
                </th>
              );
            })}
          </tr>
        </thead>
        <tbody>
          {rows.slice(0, SHOWN_ROWS).map((cells, row) => (
            <tr key={row}>
              {cells.map((cell, column) => (
                <td key={column}>{cell}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}
