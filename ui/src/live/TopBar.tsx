import { Check, ClipboardList, MonitorSmartphone, OctagonX } from "lucide-react";
import { commands, type Placement, type View } from "../bindings";
import { ThemeButton } from "../parts/Masthead";
import { clock } from "../words";

export function SourceBadge({ view: { source, motor } }: { view: View }) {
  const text =
    source === "simulated"
      ? "Practice: simulated"
      : source === "replay"
        ? "Replay of a file"
        : motor.simulated
          ? "Simulated motor"
          : null;
  return text && <span className="badge">{text}</span>;
}

interface Props {
  view: View;
  placement: Placement | null;
  /** Absent while the forms would hide what must be watched. */
  onForms?: () => void;
  onEnd: () => void;
}

export function TopBar({ view, placement, onForms, onEnd }: Props) {
  const { titles, current, used_s, planned_s } = view.stage;
  return (
    <header className="top">
      <div className="who">
        <strong title={view.participant}>{view.participant}</strong>
        <SourceBadge view={view} />
      </div>
      <ol className="stages" aria-label="Stages">
        {titles.map((title, index) => (
          <li key={index} title={title} aria-current={index === current ? "step" : undefined}>
            <span className="dot">{index < current ? <Check aria-label="Done" /> : index + 1}</span>
            {index === current && (
              <span className="stage-name">
                <strong>{title}</strong>
                <small>
                  {clock(used_s)} used, {clock(planned_s - used_s)} {used_s <= planned_s ? "left" : "over"}
                </small>
              </span>
            )}
          </li>
        ))}
      </ol>
      <span className="spacer" />
      <button className="quiet" disabled={!onForms} onClick={onForms}>
        <ClipboardList aria-hidden /> Forms
      </button>
      <button
        className="quiet"
        aria-pressed={placement !== null}
        onClick={() => void commands.placePatient(placement ? null : "centre")}
      >
        <MonitorSmartphone aria-hidden /> Patient screen
      </button>
      <ThemeButton />
      <button className="quiet" onClick={onEnd}>
        End session
      </button>
      <button className="stop" onClick={() => void commands.act({ type: "stop" })}>
        <OctagonX aria-hidden /> Stop <kbd aria-hidden>Esc</kbd>
      </button>
    </header>
  );
}
